#include "src/compile/translate/database.hpp"

#include <fmt/format.h>
#include <tsl/robin_set.h>

#include <algorithm>
#include <array>

namespace ffddm::translate {

using syntax::Kind;
using syntax::Node;

Database::Database(const syntax::Tree& tree)
    : tree_(tree), symbols_(tree.name_count(), kNo<SymbolId>) {
  for (const Node& form : tree.forms()) {
    if (form.kind == Kind::macro && !macros_.contains(form.name)) {
      macros_[form.name] = add_named(tree.text(form.name), form.children().count(Kind::variable));
    }
  }
}

SymbolId Database::symbol(NameId name) {
  SymbolId& symbol = symbols_[raw(name)];
  if (symbol == kNo<SymbolId>) {
    symbol = builder_.symbol(tree_.text(name));
  }
  return symbol;
}

PredicateId Database::add_named(std::string_view name, std::uint32_t arity) {
  std::string unique(name);
  const auto [first, last] = taken_.equal_range(name);
  if (std::any_of(first, last, [&](const auto& taken) { return taken.second == arity; })) {
    // A user's name may yet be asked for, so those are avoided too.
    std::uint32_t number = 0;
    do {
      unique = fmt::format("{}_{}", name, ++number);
    } while (taken_.contains(unique) || tree_.find(unique) != kNo<NameId>);
  }
  taken_.emplace(unique, arity);
  return builder_.add_predicate(symbol(unique), arity);
}

PredicateId Database::add_numbered(std::string_view stem, std::uint32_t arity) {
  std::uint32_t& next = next_numbers_[std::string(stem)];
  std::string name;
  do {
    name = fmt::format("{}{}", stem, next++);
  } while (taken_.contains(name));
  return builder_.add_predicate(symbol(name), arity);
}

PredicateId Database::mark_as_scaffolding(PredicateId predicate) {
  return scaffolding_.emplace_back(predicate);
}

void Database::add_clause(PredicateId predicate, std::span<const Address> head,
                          std::span<const Address> body, const Node* origin,
                          std::span<const Step> steps) {
  builder_.add_clause(predicate, head, body);
  origins_.emplace_back(predicate, Origin{origin, steps_.add_all(steps)});
}

AtomSet Database::atom_set(std::span<const SymbolId> atoms) {
  std::vector<Cell> sorted(atoms.size());
  std::ranges::transform(atoms, sorted.begin(), atom_cell);
  std::ranges::sort(sorted);
  sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
  if (sorted.size() == 1) {
    return {.atom = atoms.front()};
  }
  const auto [index, is_new] = atom_sets_.intern(sorted);
  if (is_new) {
    const PredicateId predicate = mark_as_scaffolding(add_numbered("one_of", 1));
    atom_set_predicates_.push_back(predicate);
    tsl::robin_set<SymbolId> seen;
    for (const SymbolId atom : atoms) {
      if (seen.insert(atom).second) {
        const std::array<Cell, 3> fact = {1, 0, atom_cell(atom)};  // One root and no goals.
        builder_.add_clause(predicate, Block(fact));
        origins_.emplace_back(predicate, Origin{});
      }
    }
  }
  return {.predicate = atom_set_predicates_[index]};
}

Address Database::add_member(AtomSet set, Addresses& goals) {
  if (set.predicate == kNo<PredicateId>) {
    return heap().add_atom(set.atom);
  }
  const Address member = heap().add_variable();
  goals.push_back(heap().add_goal(set.predicate, std::array{member}));
  return member;
}

Translation Database::finish() && {
  Program program = std::move(builder_).finish();
  std::vector<Origin> origins(origins_.size());
  std::vector<std::uint32_t> placed(program.predicates.size());
  for (const auto& [predicate, origin] : origins_) {
    origins[program.predicates[predicate].clauses.first + placed[raw(predicate)]++] = origin;
  }
  return {std::move(program), std::move(scaffolding_), Table<Origin, ClauseId>(std::move(origins)),
          std::move(steps_)};
}

}  // namespace ffddm::translate
