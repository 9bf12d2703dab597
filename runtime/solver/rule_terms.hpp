// Puts a rule or a word into a solver's heap as terms.
#pragma once

#include "runtime/solver/solver.hpp"

namespace ffddm {

/// The category of a word among a rule's daughters.
inline Address add_literal(Heap& heap, SymbolId word) {
  const Address text = heap.add_atom(word);
  return heap.add_structure(kLiteralFunctor, {&text, 1});
}

/// Returns the mother and then every daughter, and appends the rule's constraint to `goals`.
Addresses add_rule(Solver& solver, RuleId rule, Addresses& goals);

}  // namespace ffddm
