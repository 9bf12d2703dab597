#include "runtime/program/listed_types.hpp"

#include <algorithm>

namespace ffddm {

std::vector<SymbolId> most_general_listed(const TypeSystem& types, PredicateId predicate) {
  const Program& program = types.program();
  const auto [first, count] = program.predicates[predicate].clauses;
  std::vector<SymbolId> listed;
  for (std::uint32_t id = first; id < first + count; ++id) {
    const Block fact = program.clause(ClauseId{id});
    if (fact.root_count() != 1 || fact.goal_count() > 0 || !fact.root(0).is_atom()) {
      return {};
    }
    listed.push_back(fact.root(0).symbol());
  }
  const tsl::robin_set<SymbolId> all(listed.begin(), listed.end());
  std::erase_if(listed, [&](SymbolId atom) {
    const TypeId type = types.type_of(atom_cell(atom));
    return type != kNo<TypeId> &&
           std::ranges::any_of(program.parents[types[type].parents],
                               [&](TypeId parent) { return all.contains(types[parent].name); });
  });
  return listed;
}

SymbolId written_type(const TypeSystem& types, PredicateId predicate) {
  const Range clauses = types.program().predicates[predicate].clauses;
  const Block clause =
      clauses.count > 0 ? types.program().clause(ClauseId{clauses.first}) : Block();
  if (!clause) {
    return kNo<SymbolId>;
  }
  const Term value = clause.root(0);
  if (value.is_structure() && !types.is_sorted(value)) {
    const Cell type = types.types_of(value);
    return is_atom(type) ? symbol_of(type) : kNo<SymbolId>;
  }
  const Term sort = value.is_structure() ? value.argument(kSortArgument) : value;
  if (sort.is_atom()) {
    return sort.symbol();
  }
  const std::optional<GoalArgument> goal = find_in_goals(sort, clause);
  const std::vector<SymbolId> listed =
      goal ? most_general_listed(types, goal->predicate) : std::vector<SymbolId>();
  return listed.size() == 1 ? listed.front() : kNo<SymbolId>;
}

}  // namespace ffddm
