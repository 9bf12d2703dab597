// Reads a type off a clause, where "this type or a subtype" is a goal whose facts list them all.
//
//   word(sign(T, ...)) :- one_of3(T).   one_of3(noun).   one_of3(name).     T is a noun
#pragma once

#include <vector>

#include "runtime/program/type_system.hpp"

namespace ffddm {

/// The atoms that a predicate lists, without those that are subtypes of others. None unless all its
/// clauses are such facts. Several threads may share `types`.
std::vector<SymbolId> most_general_listed(const TypeSystem& types, PredicateId predicate);

/// The type that a predicate's first clause gives to its first argument, or kNo. The same holds.
SymbolId written_type(const TypeSystem& types, PredicateId predicate);

}  // namespace ffddm
