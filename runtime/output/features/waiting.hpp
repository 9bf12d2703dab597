// Prepares the goals that wait for being shown. A watch is the solver's own business, and a
// difference becomes a pair of values for each thing that it forbids.
//
//   before   n(C, X) with 'never:{gen dat}'(C), 'never:[f: ?y]'(X, C)
//   after    n(C, X) with C != {gen dat}, X != t(C)
#pragma once

#include "runtime/solver/solver.hpp"

namespace ffddm {

BlockCells without_watches(Block block, Solver& solver);

/// Afterwards each difference has two arguments, and is only fit for showing.
BlockCells with_differences_as_pairs(Block block, Solver& solver);

}  // namespace ffddm
