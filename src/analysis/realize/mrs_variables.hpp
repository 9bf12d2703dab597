// An MRS's variables as terms. Each has a constant of its own for an identity, so that no two of
// them unify, and what its sort and properties imply: the rows of properties.hpp, read backwards.
//
//   x4 [ x NUM: pl ]      [ref-ind PNG: [NUM: pl] tdl.identity: x4]
#pragma once

#include <vector>

#include "src/analysis/meanings/mrs.hpp"
#include "src/analysis/realize/mrs_grammar.hpp"

namespace ffddm::realize {

/// By variable. A block is empty if the grammar has no such variable.
std::vector<BlockCells> variable_terms(const meanings::Mrs& mrs, MrsGrammar& grammar,
                                       meanings::NewAtoms& atoms);

}  // namespace ffddm::realize
