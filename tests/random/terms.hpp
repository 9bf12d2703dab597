// Sets of terms: their readings, and whether they denote the same values.
#pragma once

#include <optional>
#include <set>
#include <string>

#include "tests/random/graph.hpp"

namespace oracle {

using Terms = std::set<Term>;

/// A term for each way to give every node one of its maximal types. Throws Unknown.
Terms readings_of(const Hierarchy& hierarchy, const Terms& terms);

/// A term for values that `terms` denote and `cover` does not, if there are any. Throws Unknown.
std::optional<Term> uncovered(const Hierarchy& hierarchy, const Terms& terms, const Terms& cover);

/// The same for only the most general values of each term: those in which every node has just one
/// of its maximal types, and every variable is an atom of its own. They need no constraint of a
/// subtype, so this is sound for terms that leave such constraints and waiting differences unsaid.
std::optional<Term> uncovered_at_top(const Hierarchy& hierarchy, const Terms& terms,
                                     const Terms& cover);

/// For people: `[agr num: #1 per: #1]`. A type that may still be a subtype lists them all: `t|u`.
/// A variable lists what it cannot be: `~t|u`.
std::string print(const Model& model, const Term& term);
std::string print(const Model& model, const Terms& terms);

}  // namespace oracle
