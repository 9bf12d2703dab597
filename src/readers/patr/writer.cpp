#include "src/readers/patr/writer.hpp"

#include <algorithm>
#include <set>
#include <utility>
#include <vector>

#include "runtime/base/unicode.hpp"
#include "src/readers/patr/fresh_names.hpp"
#include "src/readers/patr/types.hpp"

namespace ffddm::patr {
namespace {

class Writer {
 public:
  Writer(std::span<const Form> forms, syntax::Tree& tree)
      : forms_(forms), types_(forms), tree_(tree) {}

  void write(const Parameters& parameters) {
    name_macros();
    write_types(parameters);
    for (const Form& form : forms_) {
      write_form(form);
    }
  }

 private:
  /// FF-DDM keeps `or` and `and` for itself.
  void name_macros() {
    FreshNames fresh(tree_);
    for (const Form& form : forms_) {
      if (form.kind == syntax::Kind::macro) {
        fresh.reserve(form.name.id);
      }
    }
    for (const Form& form : forms_) {
      if (form.kind == syntax::Kind::macro) {
        const std::string_view name = tree_.text(form.name.id);
        const bool is_taken = fold_case(name) == "or" || fold_case(name) == "and";
        macro_names_.emplace(form.name.id, is_taken ? fresh.take(name) : form.name.id);
      }
    }
  }

  /// Features are in the order in which PC-PATR shows them.
  void write_types(const Parameters& parameters) {
    tsl::robin_map<NameId, std::size_t> ranks;
    for (const NameId feature : parameters.attribute_order) {
      ranks.emplace(feature, ranks.size());
    }
    if (ranks.empty()) {
      ranks.emplace(parameters.category, 0);
    }
    FreshNames fresh(tree_);
    for (InferredTypes::Type type : types_.all()) {
      std::ranges::sort(type.features, {}, [&](NameId feature) {
        return std::pair(ranks.contains(feature) ? ranks.at(feature) : ranks.size(),
                         tree_.text(feature));
      });
      type_names_.push_back(
          fresh.take(type.namesake == kNo<NameId> ? "sign" : tree_.text(type.namesake)));
      tree_.open(syntax::Kind::type, type.at, type_names_.back());
      for (const NameId feature : type.features) {
        tree_.leaf(syntax::Kind::feature, type.at, feature);
      }
      tree_.close();
    }
  }

  void write_form(const Form& form) {
    form_ = &form;
    typed_.clear();
    if (!form.remark.empty()) {
      tree_.remark(form.remark);
    }
    tree_.open(form.kind, form.name.at,
               form.kind == syntax::Kind::macro ? macro_names_.at(form.name.id) : form.name.id);
    for (const NameId variable : form.variables) {
      tree_.leaf(syntax::Kind::variable, form.name.at, variable);
    }
    write(form.conditions);
    for (const Closing& closing : form.closings) {
      write_closing(closing);
    }
    tree_.close();
  }

  void write_closing(const Closing& closing) {
    tree_.open(closing.test ? syntax::Kind::test : syntax::Kind::overriding, closing.at);
    if (closing.test) {
      write_path(closing.left, closing.at);
      write_test(*closing.test);
    } else {
      write_target(closing.left, closing.at);
      closing.source ? write_path(*closing.source, closing.at)
                     : tree_.leaf(syntax::Kind::atom, closing.at, closing.atom);
    }
    tree_.close();
  }

  void write_test(const Test& test) {
    tree_.open(test.kind, test.at, test.name);
    for (const Test& part : test.parts) {
      write_test(part);
    }
    tree_.close();
  }

  /// An equation to say a type would make the path exist, so the type goes into the path.
  void write_target(const Path& path, Location at) {
    tree_.open(syntax::Kind::path, at, path.root);
    InferredTypes::PlaceId place = types_.place_of(*form_);
    for (const NameId& feature : path.features) {
      if (types_.is_shared(feature) &&
          (&feature != path.features.data() || !typed_.contains({path.root}))) {
        tree_.leaf(syntax::Kind::structure, at, type_names_[types_.type_of(place)]);
      }
      tree_.leaf(syntax::Kind::feature, at, feature);
      place = types_.follow(place, feature);
    }
    tree_.close();
  }

  void write(const Conditions& conditions) {
    for (const Condition& condition : conditions) {
      for (const Path& path : condition.paths) {
        write_types_on(path, condition.at);
      }
      if (condition.kind == Condition::Kind::any_of) {
        write_disjunction(condition);
      } else {
        write_simple(condition);
      }
    }
  }

  void write_disjunction(const Condition& disjunction) {
    tree_.open(syntax::Kind::any_of, disjunction.at);
    for (const Condition& way : disjunction.parts) {
      const std::set<Path> outside = typed_;
      const bool is_single =
          way.parts.size() == 1 && std::ranges::all_of(way.parts.front().paths, [&](auto& path) {
            return untyped_on(path).empty();
          });
      if (!is_single) {
        tree_.open(syntax::Kind::all_of, way.at);
      }
      write(way.parts);
      if (!is_single) {
        tree_.close();
      }
      typed_ = outside;
    }
    tree_.close();
  }

  void write_simple(const Condition& condition) {
    const bool is_call = condition.kind == Condition::Kind::call;
    tree_.open(is_call ? syntax::Kind::call : syntax::Kind::equation, condition.at,
               is_call ? macro_names_.at(condition.names.front()) : kNo<NameId>);
    for (const Path& path : condition.paths) {
      write_path(path, condition.at);
    }
    if (condition.kind == Condition::Kind::exists) {
      tree_.leaf(syntax::Kind::anything, condition.at);
    } else if (condition.kind == Condition::Kind::one_of) {
      write_atoms(condition.names, condition.at);
    }
    tree_.close();
  }

  void write_atoms(const std::vector<NameId>& atoms, Location at) {
    if (atoms.size() > 1) {
      tree_.open(syntax::Kind::choice, at);
    }
    for (const NameId atom : atoms) {
      tree_.leaf(syntax::Kind::atom, at, atom);
    }
    if (atoms.size() > 1) {
      tree_.close();
    }
  }

  void write_path(const Path& path, Location at) {
    if (path.is_reference) {
      tree_.open(syntax::Kind::local_path, at, tree_.intern(tree_.text(path.root).substr(1)));
    } else {
      tree_.open(syntax::Kind::path, at, form_->root_of(path));
    }
    for (const NameId feature : path.features) {
      tree_.leaf(syntax::Kind::feature, at, feature);
    }
    tree_.close();
  }

  /// The beginnings of the path whose type is still in doubt after their next feature, and the
  /// name of that type. A feature that only one type has settles it.
  [[nodiscard]] std::vector<std::pair<Path, NameId>> untyped_on(const Path& path) const {
    std::vector<std::pair<Path, NameId>> untyped;
    Path holder{form_->root_of(path)};
    InferredTypes::PlaceId place = types_.place_of(*form_);
    for (const NameId feature : path.features) {
      if (types_.is_shared(feature) && !typed_.contains(holder)) {
        untyped.emplace_back(holder, type_names_[types_.type_of(place)]);
      }
      holder.features.push_back(feature);
      place = types_.follow(place, feature);
    }
    return untyped;
  }

  void write_types_on(const Path& path, Location at) {
    for (const auto& [holder, type] : untyped_on(path)) {
      tree_.open(syntax::Kind::equation, at);
      write_path(holder, at);
      tree_.leaf(syntax::Kind::structure, at, type);
      tree_.close();
    }
    Path holder{form_->root_of(path)};
    for (const NameId feature : path.features) {
      typed_.insert(holder);
      holder.features.push_back(feature);
    }
  }

  std::span<const Form> forms_;
  InferredTypes types_;
  syntax::Tree& tree_;
  std::vector<NameId> type_names_;
  tsl::robin_map<NameId, NameId> macro_names_;

  const Form* form_ = nullptr;
  /// The paths whose type the conditions so far have settled.
  std::set<Path> typed_;
};

}  // namespace

void write_forms(std::span<const Form> forms, const Parameters& parameters, syntax::Tree& tree) {
  Writer(forms, tree).write(parameters);
}

}  // namespace ffddm::patr
