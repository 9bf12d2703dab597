#include "src/compile/check/types.hpp"

#include <fmt/format.h>
#include <tsl/robin_set.h>

#include <algorithm>
#include <iterator>
#include <string>
#include <utility>

#include "src/syntax/names.hpp"

namespace ffddm::check {
namespace {

using syntax::Kind;
using syntax::Node;
using syntax::quote;

/// Inherited features and sets of subtypes both grow with the square of a hierarchy's depth.
constexpr std::size_t kMaxStored = std::size_t{1} << 24;
/// One argument is kept for the type itself.
constexpr std::size_t kMaxFeatures = kMaxArity - 1;
constexpr std::size_t kMaxFamiliesWithFeatures = kMaxFunctors - kBuiltInFunctors;
constexpr std::size_t kMaxCycleShown = 10;

void count_stored(std::size_t& stored, std::size_t more) {
  stored += more;
  if (stored > kMaxStored) {
    throw LimitError(fmt::format(
        "the types have more than {} inherited features and subtypes in all", kMaxStored));
  }
}

}  // namespace

class Types::Builder {
 public:
  Builder(Types& types, const syntax::Tree& tree, syntax::Report& report)
      : result_(types), types_(types.types_), tree_(tree), report_(report) {}

  void build() {
    for (const Node& form : tree_.forms()) {
      if (form.kind == Kind::type) {
        declare(form);
      }
    }
    for (const Node& form : tree_.forms()) {
      if (form.kind == Kind::constraint && result_.find(form.name) != kNo<TypeId>) {
        at(result_.find(form.name)).constraints.push_back(&form);
      }
    }
    states_.resize(types_.size(), State::waiting);
    for (std::uint32_t type = 0; type < types_.size(); ++type) {
      inherit_from_ancestors(TypeId{type});
    }
    for (std::uint32_t type = 0; type < types_.size(); ++type) {
      add_to_holders(TypeId{type});
      if (types_[type].family == kNo<FamilyId>) {
        add_family(TypeId{type});
      }
    }
    for (const TypeId type : faulty_) {
      result_.families_[raw(at(type).family)].is_faulty = true;
    }
  }

 private:
  enum class State : std::uint8_t { waiting, on_path, done };

  struct Visit {
    TypeId type;
    syntax::Siblings::Iterator next;
  };

  DeclaredType& at(TypeId type) { return types_[raw(type)]; }

  void declare(const Node& form) {
    const auto [known, is_new] =
        result_.by_name_.try_emplace(form.name, static_cast<TypeId>(types_.size()));
    if (is_new) {
      types_.push_back({&form});
      result_.names_.push_back(form.name);
    } else {
      report_repeat(tree_, report_, form, *at(known->second).form, "type {} is declared twice");
      faulty_.push_back(known->second);
    }
    report_repeats(tree_, report_, form, Kind::supertype, "supertype {} is named twice");
    report_repeats(tree_, report_, form, Kind::feature,
                   "feature {} is declared twice in this type");
    for (const Node& child : form.children()) {
      if (child.kind == Kind::feature) {
        at(known->second).features.push_back(child.name);
      }
    }
  }

  /// Depth first, with a stack of its own, as a hierarchy can be of any depth.
  void inherit_from_ancestors(TypeId start) {
    if (states_[raw(start)] == State::waiting) {
      enter(start);
    }
    while (!path_.empty()) {
      Visit& visit = path_.back();
      if (visit.next == at(visit.type).form->children().end() ||
          (*visit.next).kind != Kind::supertype) {
        inherit(at(visit.type));
        states_[raw(visit.type)] = State::done;
        path_.pop_back();
      } else {
        const Node& supertype = *visit.next;
        ++visit.next;
        link(visit.type, supertype);
      }
    }
  }

  void enter(TypeId type) {
    states_[raw(type)] = State::on_path;
    path_.push_back({type, at(type).form->children().begin()});
  }

  void link(TypeId type, const Node& supertype) {
    const TypeId parent = result_.find(supertype.name);
    if (parent == kNo<TypeId>) {
      report_undeclared(tree_, report_, supertype, "type", result_.names_);
      faulty_.push_back(type);
    } else if (states_[raw(parent)] == State::on_path) {
      report_cycle(parent, supertype);
      faulty_.push_back(type);
    } else {
      at(type).parents.push_back(parent);
      at(parent).children.push_back(type);
      if (states_[raw(parent)] == State::waiting) {
        enter(parent);
      }
    }
  }

  void report_cycle(TypeId first, const Node& supertype) {
    if (report_.is_full()) {
      return;
    }
    const std::string last = quote(tree_.text(at(path_.back().type).form->name));
    std::string cycle = last;
    std::size_t shown = 0;
    for (auto visit = std::ranges::find(path_, first, &Visit::type); visit + 1 < path_.end();
         ++visit) {
      if (++shown > kMaxCycleShown) {
        cycle += " ...";
        break;
      }
      cycle += " :isa " + quote(tree_.text(at(visit->type).form->name));
    }
    report_.error(supertype.at, fmt::format("a cycle of types: {} :isa {}", cycle, last));
  }

  void inherit(DeclaredType& type) {
    std::vector<NameId> features;
    tsl::robin_set<NameId> seen;
    const auto add = [&](const std::vector<NameId>& more) {
      std::ranges::copy_if(more, std::back_inserter(features),
                           [&](NameId feature) { return seen.insert(feature).second; });
    };
    for (const TypeId parent : type.parents) {
      add(at(parent).features);
    }
    count_stored(result_.stored_, features.size());
    add(type.features);
    type.features = std::move(features);
  }

  void add_to_holders(TypeId type) {
    for (const NameId feature : at(type).features) {
      TypeSet& holders = result_.holders_[feature];
      if (holders.empty()) {
        result_.features_.push_back(feature);
      }
      holders.push_back(type);
    }
  }

  void add_family(TypeId first) {
    const auto id = static_cast<FamilyId>(result_.families_.size());
    Family family{{first}};
    at(first).family = id;
    tsl::robin_set<NameId> features;
    for (std::size_t done = 0; done < family.members.size(); ++done) {
      const DeclaredType& member = at(family.members[done]);
      features.insert(member.features.begin(), member.features.end());
      family.has_constraints = family.has_constraints || !member.constraints.empty();
      for (const auto* relatives : {&member.parents, &member.children}) {
        for (const TypeId relative : *relatives) {
          if (std::exchange(at(relative).family, id) != id) {
            family.members.push_back(relative);
          }
        }
      }
    }
    std::ranges::sort(family.members);
    family.has_features = !features.empty();
    check_limits(*at(first).form, family, features.size());
    result_.families_.push_back(std::move(family));
  }

  void check_limits(const Node& form, const Family& family, std::size_t features) {
    const std::size_t most = kMaxFeatures - (family.has_constraints ? 1 : 0);
    if (features > most) {
      report_.error(form.at,
                    fmt::format("a type or hierarchy can have at most {} features, but {} has {}",
                                most, quote(tree_.text(form.name)), features));
    }
    if (family.has_functor() && ++families_with_features_ == kMaxFamiliesWithFeatures + 1) {
      report_.error(form.at,
                    fmt::format("a grammar can have at most {} unrelated types with features",
                                kMaxFamiliesWithFeatures));
    }
  }

  Types& result_;
  std::vector<DeclaredType>& types_;
  const syntax::Tree& tree_;
  syntax::Report& report_;
  std::vector<State> states_;
  std::vector<Visit> path_;
  std::vector<TypeId> faulty_;
  std::size_t families_with_features_ = 0;
};

TypeSet intersection(const TypeSet& left, const TypeSet& right) {
  TypeSet both;
  std::ranges::set_intersection(left, right, std::back_inserter(both));
  return both;
}

Types::Types(const syntax::Tree& tree, syntax::Report& report) {
  Builder(*this, tree, report).build();
  subtypes_.resize(types_.size());
}

TypeId Types::find(NameId name) const {
  const auto found = by_name_.find(name);
  return found == by_name_.end() ? kNo<TypeId> : found->second;
}

const TypeSet& Types::holders(NameId feature) const {
  const auto found = holders_.find(feature);
  return found == holders_.end() ? none_ : found->second;
}

bool Types::has(TypeId type, NameId feature) const {
  return std::ranges::binary_search(holders(feature), type);
}

const TypeSet& Types::subtypes(TypeId type) {
  TypeSet& found = subtypes_[raw(type)];
  if (found.empty()) {
    found.push_back(type);
    tsl::robin_set<TypeId> seen;
    for (std::size_t done = 0; done < found.size(); ++done) {
      std::ranges::copy_if((*this)[found[done]].children, std::back_inserter(found),
                           [&](TypeId child) { return seen.insert(child).second; });
    }
    std::ranges::sort(found);
    count_stored(stored_, found.size());
  }
  return found;
}

}  // namespace ffddm::check
