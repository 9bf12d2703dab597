#include "runtime/forest/ranking/key_daughters.hpp"

#include <algorithm>

#include "runtime/solver/rule_terms.hpp"

namespace ffddm {
namespace {

bool is_marked_as_key(Term daughter, const TypeSystem& types, const Domains& domains) {
  const auto type_of = [&](Term term) {
    const Cell sort = term.is_structure() ? types.types_of(term) : term.cell();
    return is_domain(sort) ? types.most_general(sort, domains).front() : sort;
  };
  const Program& program = types.program();
  return daughter.is_structure() &&
         std::ranges::any_of(types.slots_of(type_of(daughter)), [&](Slot slot) {
           if (program.name(slot.feature) != "KEY-ARG" || slot.argument >= daughter.arity()) {
             return false;
           }
           const Cell value = type_of(daughter.argument(slot.argument));
           return is_atom(value) && program.name(symbol_of(value)) == "+";
         });
}

}  // namespace

std::vector<std::uint32_t> find_key_daughters(const TypeSystem& types) {
  const Program& program = types.program();
  std::vector<std::uint32_t> keys(program.rules.size(), UINT32_MAX);
  Solver solver(program, Preserve::readings);
  for (std::uint32_t rule = 0; rule < keys.size(); ++rule) {
    if (program.rules[RuleId{rule}].daughters.count < 2) {
      continue;
    }
    keys[rule] = 0;
    solver.heap().clear();
    solver.begin_task();
    Addresses goals;
    const Addresses terms = add_rule(solver, RuleId{rule}, goals);
    const Block solved = solver.project(terms, goals, Effort::finite);
    for (std::uint32_t root = 1; solved && root < solved.root_count(); ++root) {
      if (is_marked_as_key(solved.root(root), types, solver.heap().domains())) {
        keys[rule] = root - 1;
      }
    }
  }
  return keys;
}

}  // namespace ffddm
