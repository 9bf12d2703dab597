#include "src/analysis/meanings/value_terms.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "runtime/base/strings.hpp"
#include "runtime/base/suggest.hpp"
#include "runtime/program/additions.hpp"
#include "runtime/program/reserved.hpp"
#include "runtime/solver/rule_terms.hpp"
#include "src/analysis/meanings/expressions.hpp"
#include "src/syntax/report.hpp"

namespace ffddm::meanings {
namespace {

constexpr std::size_t kMaxCases = 4096;
constexpr std::size_t kMaxCells = 1'000'000;

}  // namespace

/// Builds one case after another. The choices that it meets are the wheels of a counter.
class ValueTerms::Builder {
 public:
  Builder(ValueTerms& terms, const Value& root, NewAtoms& atoms, Sharing sharing)
      : terms_(terms),
        types_(terms.types_),
        heap_(terms.solver_.heap()),
        root_(root),
        atoms_(atoms),
        sharing_(sharing) {
    for_each_part(root, [&](const Value& value) {
      if (value.tag != 0 && value.kind != Value::Kind::reference) {
        tagged_.emplace(value.tag, &value);
      }
    });
  }

  Address add_case() {
    built_.clear();
    wheel_ = 0;
    return add(root_);
  }

  /// False after the last case.
  bool advance() {
    while (!wheels_.empty() && ++wheels_.back().first == wheels_.back().second) {
      wheels_.pop_back();
    }
    return !wheels_.empty();
  }

 private:
  std::size_t choose(std::size_t count) {
    if (wheel_ == wheels_.size()) {
      wheels_.emplace_back(0, count);
    }
    return wheels_[wheel_++].first;
  }

  Address add(const Value& given) {
    if (heap_.size() > kMaxCells) {
      throw LimitError("a meaning is too large");
    }
    if (given.tag == 0) {
      return add_own(given);
    }
    const auto tagged = tagged_.find(given.tag);
    if (tagged == tagged_.end()) {
      throw BadValue("\"ref\"", "no value has the tag that this refers to");
    }
    const Value& value = *tagged->second;
    const bool is_copied = sharing_ == Sharing::copied && (value.kind == Value::Kind::structure ||
                                                           value.kind == Value::Kind::list);
    if (const auto known = built_.find(given.tag); known != built_.end() && !is_copied) {
      return known->second;
    }
    if (!open_.insert(given.tag).second) {
      throw BadValue("\"ref\"", "a value cannot contain itself");
    }
    const Address term = add_own(value);
    open_.erase(given.tag);
    return built_[given.tag] = term;
  }

  Address add_own(const Value& value) {
    switch (value.kind) {
      case Value::Kind::atom:
        return add_atom(value.name);
      case Value::Kind::expression:
        return heap_.add_atom(terms_.symbol('\0' + read_formula(value.name).key, atoms_));
      case Value::Kind::choice:
        if (value.items.empty()) {
          throw BadValue("{", "a choice needs at least one value");
        }
        return add(value.items[choose(value.items.size())]);
      case Value::Kind::list:
        return add_list(value);
      case Value::Kind::structure:
        return add_structure(value);
      default:
        return heap_.add_variable();
    }
  }

  Address add_atom(std::string_view name) {
    if (const auto type = types_.find(name); type && types_[*type].slots.count == 0) {
      return add_blank(heap_, types_, *type);
    }
    const Address atom = heap_.add_atom(terms_.symbol(name, atoms_));
    const std::array path{reserved::kStringFeature};
    return reserved::without_quotes(name) == name ? atom
                                                  : terms_.add_path(path, atom).value_or(atom);
  }

  Address add_list(const Value& list) {
    Addresses items;
    for (const Value& item : list.items) {
      items.push_back(add(item));
    }
    Address rest = list.open ? items.back() : heap_.add_atom(kEmptyList);
    const FunctorId cell = types_.list_functor();
    for (std::size_t i = items.size() - (list.open ? 1 : 0); i-- > 0;) {
      rest = heap_.add_structure(cell == kNo<FunctorId> ? kListFunctor : cell,
                                 std::array{items[i], rest});
    }
    return rest;
  }

  Address add_structure(const Value& value) {
    const TypeSystem::Set types = types_for(value);
    const Address structure = heap_.resolve(terms_.add_any_of(types));
    for (const Feature& feature : value.features) {
      const Address part = add(feature.value);
      if (!heap_.unify(structure + 1 + types_.argument_of(types.front(), feature.name), part)) {
        throw BadValue(feature.name,
                       fmt::format("the feature {} has two values", syntax::quote(feature.name)));
      }
    }
    return structure;
  }

  /// Those that the structure may have. They share one functor.
  TypeSystem::Set types_for(const Value& value) {
    const std::string name = value.types.empty() ? "" : value.types[choose(value.types.size())];
    const std::optional<TypeId> type = types_.find(name);
    if (!type && !value.types.empty()) {
      throw BadValue(name, fmt::format("the grammar has no type {}{}", syntax::quote(name),
                                       syntax::did_you_mean(close_names(name, types_.names()))));
    }
    TypeSystem::Set types = type ? types_.subtypes(*type) : types_.structures();
    for (const Feature& feature : value.features) {
      types = types_.with_features(std::move(types), std::array{std::string_view(feature.name)});
      if (types.empty()) {
        reject(feature.name, name);
      }
    }
    const auto other = std::ranges::find_if(
        types, [&](TypeId each) { return types_[each].functor != types_[types.front()].functor; });
    if (types.empty() || other != types.end()) {
      throw BadValue(value.features.empty() ? "[" : value.features.front().name,
                     types.empty() ? "the grammar has no structures"
                                   : fmt::format("this needs its type, such as {} or {}",
                                                 syntax::quote(types_.name(types.front())),
                                                 syntax::quote(types_.name(*other))));
    }
    return types;
  }

  [[noreturn]] void reject(const std::string& feature, const std::string& type) const {
    const std::string quoted = syntax::quote(feature);
    if (!types_.is_feature(feature)) {
      throw BadValue(feature,
                     fmt::format("the grammar has no feature {}{}", quoted,
                                 syntax::did_you_mean(close_names(feature, types_.features()))));
    }
    throw BadValue(feature, type.empty()
                                ? fmt::format("no type has {} and the features before it", quoted)
                                : fmt::format("{} has no feature {}", syntax::quote(type), quoted));
  }

  ValueTerms& terms_;
  const TypeSystem& types_;
  Heap& heap_;
  const Value& root_;
  NewAtoms& atoms_;
  Sharing sharing_;
  std::map<std::uint32_t, const Value*> tagged_;
  std::map<std::uint32_t, Address> built_;
  std::set<std::uint32_t> open_;
  /// The item that each choice has now, and how many it has.
  std::vector<std::pair<std::size_t, std::size_t>> wheels_;
  std::size_t wheel_ = 0;
};

ValueTerms::ValueTerms(const TypeSystem& types, Solver& solver) : types_(types), solver_(solver) {
  const Program& program = types.program();
  for (std::uint32_t id = raw(kEmptyList) + 1; id < program.symbols.size(); ++id) {
    symbols_.emplace(program.name(SymbolId{id}), SymbolId{id});
  }
}

SymbolId ValueTerms::symbol(std::string_view name, NewAtoms& atoms) const {
  if (const auto known = symbols_.find(name); known != symbols_.end()) {
    return known->second;
  }
  const SymbolId next{kFirstAddedSymbol + static_cast<std::uint32_t>(atoms.size())};
  return atoms.try_emplace(std::string(name), next).first->second;
}

std::string_view ValueTerms::name(SymbolId symbol, const NewAtoms& atoms) const {
  const auto added = std::ranges::find(atoms, symbol, &NewAtoms::value_type::second);
  return added != atoms.end() ? added->first : types_.program().name(symbol);
}

std::vector<BlockCells> ValueTerms::cases_of(const Value& value, NewAtoms& atoms, Sharing sharing) {
  std::set<BlockCells> cases;
  Builder builder(*this, value, atoms, sharing);
  std::size_t count = 0;
  do {
    if (++count > kMaxCases) {
      throw LimitError(fmt::format("a meaning has more than {} alternatives", kMaxCases));
    }
    solver_.heap().clear();
    const Address root = builder.add_case();
    Addresses goals;
    if (const Block block = solver_.project({&root, 1}, goals, Effort::full)) {
      cases.insert(block.copy());
    }
  } while (builder.advance());
  return {cases.begin(), cases.end()};
}

ValueTerms::Holder ValueTerms::holder_of(const TypeSystem::Set& types) {
  Holder holder{types_[types.front()].functor};
  std::vector<Cell> names;
  for (const TypeId type : types) {
    if (types_[type].functor == holder.functor) {
      names.push_back(atom_cell(types_[type].name));
    }
  }
  if (holder.functor == kNo<FunctorId> || types_.program().functors[holder.functor].sorted != 0) {
    holder.sort = solver_.heap().domains().one_of(names);
  }
  return holder;
}

Address ValueTerms::add_any_of(const TypeSystem::Set& types) {
  const Holder holder = holder_of(types);
  return holder.functor == kNo<FunctorId>
             ? solver_.heap().add(holder.sort)
             : add_blank(solver_.heap(), types_.program(), holder.functor, holder.sort);
}

std::optional<Address> ValueTerms::add_path(std::span<const std::string_view> path, Address value) {
  for (std::size_t i = path.size(); i-- > 0;) {
    const auto [known, is_new] = holders_.try_emplace(std::string(path[i]));
    Holder& holder = known->second;
    if (is_new && types_.is_feature(path[i])) {
      const TypeSystem::Set types = types_.with_features(types_.structures(), path.subspan(i, 1));
      const auto is_alike = [&](TypeId type) {
        return types_[type].functor == types_[types.front()].functor;
      };
      if (!types.empty() && std::ranges::all_of(types, is_alike)) {
        holder = holder_of(types);
        holder.argument = types_.argument_of(types.front(), path[i]);
      }
    }
    if (holder.functor == kNo<FunctorId>) {
      return std::nullopt;
    }
    const Address outer = add_blank(solver_.heap(), types_.program(), holder.functor, holder.sort);
    solver_.heap().unify(outer + 1 + holder.argument, value);
    value = outer;
  }
  return value;
}

}  // namespace ffddm::meanings
