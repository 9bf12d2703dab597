// Puts a rule or a word into a solver's heap as terms.
#pragma once

#include "runtime/program/additions.hpp"
#include "runtime/program/type_system.hpp"
#include "runtime/solver/solver.hpp"

namespace ffddm {

/// The category of a word among a rule's daughters.
inline Address add_literal(Heap& heap, SymbolId word) {
  const Address text = heap.add_atom(word);
  return heap.add_structure(kLiteralFunctor, {&text, 1});
}

/// Returns the mother and then every daughter, and appends the rule's constraint to `goals`.
Addresses add_rule(Solver& solver, RuleId rule, Addresses& goals);

/// The further arguments of a pattern's predicate, for one token.
Addresses add_inputs(Heap& heap, const TypeSystem& types, const AddedEntry& entry);

/// Returns the entry's value, and appends its constraint to `goals`. The inputs of one of the
/// program's own patterns are left open.
Address add_entry(Solver& solver, const TypeSystem& types, EntryId entry, Addresses& goals);
Address add_entry(Solver& solver, const TypeSystem& types, const AddedEntry& entry,
                  Addresses& goals);

}  // namespace ffddm
