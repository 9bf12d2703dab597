// Keeps just the parses of a forest that satisfy a formula over facts.
//
// A node has settled some facts. What is left of the formula once they are filled in is its
// *residue*, and derivations with the same residue are alike to all that is built on them. So nodes
// are split by residue, and no further.
//
//   at most one of 4, 7 and 10 is the locative of 1
//   vp[1-9] with 4, and vp[1-9] with 7:   one node, whose residue is "10 is not"
//
// Most clauses are untouched by the few facts that a derivation states. A state holds only those
// clauses whose residue differs from what it would be if the node had stated nothing, and with each
// the facts that make it so.
#pragma once

#include "runtime/forest/choices/annotation.hpp"
#include "runtime/forest/choices/circuit.hpp"

namespace ffddm {

AnnotatedForest refine(const AnnotatedForest& whole, Gate formula, Circuit& circuit,
                       Budget& budget);

/// Keeps every parse. Those that fail the formula state a new fact of the kind `unpreferred` at the
/// top, whose `other` is higher than that of any before it.
AnnotatedForest mark_failures(AnnotatedForest whole, Gate formula, Circuit& circuit,
                              Budget& budget);

}  // namespace ffddm
