#include "runtime/mapping/paths.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ffddm/error.hpp"
#include "runtime/base/strings.hpp"
#include "runtime/program/reserved.hpp"
#include "runtime/solver/rule_terms.hpp"

namespace ffddm {

const std::vector<Paths::Holder>& Paths::holders_of(std::string_view feature) {
  if (const auto known = holders_.find(feature); known != holders_.end()) {
    return known->second;
  }
  std::map<FunctorId, TypeSystem::Set> by_functor;
  for (const TypeId type : types().with_features(types().structures(), {&feature, 1})) {
    by_functor[program_.types[type].functor].push_back(type);
  }
  std::vector<Holder> holders;
  for (const auto& [functor, members] : by_functor) {
    std::vector<Cell> atoms;
    for (const TypeId type : members) {
      atoms.push_back(atom_cell(program_.types[type].name));
    }
    holders.push_back(
        {functor, program_.functors[functor].sorted != 0 ? heap_.domains().one_of(atoms) : kUnbound,
         types().argument_of(members.front(), feature)});
  }
  if (holders.empty() && (feature == "first" || feature == "rest")) {
    holders.push_back({kListFunctor, kUnbound, feature == "first" ? 0U : 1U});
  }
  return holders_[std::string(feature)] = std::move(holders);
}

const std::vector<Paths::Holder>& Paths::holders_of_text() {
  return *(of_text_ != nullptr ? of_text_ : of_text_ = &holders_of(reserved::kStringFeature));
}

Paths::Path Paths::path(std::string_view dotted) {
  Path path;
  for (const std::string_view feature : split_at('.', dotted)) {
    path.push_back(&holders_of(feature));
  }
  return path;
}

Paths::Path Paths::text_path(std::string_view dotted) {
  Path found = path(dotted);
  if (has_strings()) {
    found.push_back(&holders_of_text());
  }
  return found;
}

std::optional<Term> Paths::find(Term value, const Path& path) {
  for (auto step = path.begin(); step != path.end() && !is_opaque(value.cell()); ++step) {
    const auto holder = value.is_structure()
                            ? std::ranges::find(**step, value.functor(), &Holder::functor)
                            : (*step)->end();
    if (holder == (*step)->end() || holder->argument >= value.arity() ||
        (holder->sort != kUnbound &&
         !heap_.domains().meet(holder->sort, value.argument(kSortArgument).cell()))) {
      return std::nullopt;
    }
    value = value.argument(holder->argument);
  }
  return value;
}

std::optional<Address> Paths::reach(Address value, const Path& path) {
  for (const std::vector<Holder>* const holders : path) {
    const Term term = heap_.term(value);
    if (!term.is_structure() && holders->size() > 1) {
      throw LimitError(fmt::format(
          "a setting for tokens has a path through the feature '{}', which unrelated types have",
          std::ranges::find(holders_, holders, [](const auto& each) {
            return &each.second;
          })->first));
    }
    const auto holder = term.is_structure()
                            ? std::ranges::find(*holders, term.functor(), &Holder::functor)
                            : holders->begin();
    if (holder == holders->end()) {
      return std::nullopt;
    }
    const Address made = add_blank(heap_, program_, holder->functor, holder->sort);
    if (!heap_.unify(value, made)) {
      return std::nullopt;
    }
    value = made + 1 + holder->argument;
  }
  return value;
}

bool Paths::put(Address value, const Path& path, Address term) {
  const std::optional<Address> part = reach(value, path);
  return part && heap_.unify(*part, term);
}

std::string Paths::atom_name(std::string_view text) {
  return has_strings() ? std::string("'").append(text).append("'") : std::string(text);
}

std::string_view Paths::text_of(SymbolId atom, const Additions* additions) {
  const std::string_view name =
      raw(atom) >= kFirstAddedSymbol && additions != nullptr
          ? std::string_view(additions->atoms[raw(atom) - kFirstAddedSymbol])
          : program_.name(atom);
  return has_strings() ? reserved::without_quotes(name) : name;
}

}  // namespace ffddm
