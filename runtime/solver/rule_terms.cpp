#include "runtime/solver/rule_terms.hpp"

namespace ffddm {

Addresses add_rule(Solver& solver, RuleId rule, Addresses& goals) {
  const Program& program = solver.database().program();
  Addresses arguments;
  solver.call(program.rules[rule].predicate, arguments, goals);
  auto next = arguments.begin();
  Addresses terms{*next++};
  for (const Daughter& daughter : program.daughters[program.rules[rule].daughters]) {
    terms.push_back(daughter.is_word != 0 ? add_literal(solver.heap(), daughter.name) : *next++);
  }
  return terms;
}

}  // namespace ffddm
