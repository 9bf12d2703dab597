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

/// A structure of which nothing is known but its sort, which is kUnbound outside a hierarchy.
Address add_blank(Heap& heap, const Program& program, FunctorId functor, Cell sort);
/// Any value of the type or of a subtype.
Address add_blank(Heap& heap, const TypeSystem& types, TypeId type);

/// What the atom would mean in the grammar: the name of a type without features covers its
/// subtypes.
Address add_as_written(Heap& heap, const TypeSystem& types, SymbolId atom);

/// Returns the mother and then every daughter, and appends the rule's constraint to `goals`.
/// Overrides have not been applied.
Addresses add_rule_as_written(Solver& solver, RuleId rule, Addresses& goals);
/// The same, but the mother has only what no override can change. Tests are taken to hold.
Addresses add_rule(Solver& solver, RuleId rule, Addresses& goals);

/// The further arguments of a pattern's predicate, for one token.
Addresses add_inputs(Heap& heap, const TypeSystem& types, const AddedEntry& entry);

/// What an entry's tokens say of its value, which is nothing if it has none.
Address add_tokens(Solver& solver, const AddedEntry& entry, Addresses& goals);

/// Returns the entry's value, and appends its constraint to `goals`. The inputs of one of the
/// program's own patterns are left open.
Address add_entry(Solver& solver, const TypeSystem& types, EntryId entry, Addresses& goals);
Address add_entry(Solver& solver, const TypeSystem& types, const AddedEntry& entry,
                  Addresses& goals);

}  // namespace ffddm
