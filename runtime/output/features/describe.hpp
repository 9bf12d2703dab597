// Turns a constrained term back into features by name.
//
//   before   sign(verb, A, sign(_, A, _)) with A = agr(sing, P), P one of {1st 2nd}
//   after    [sign pos: verb agr: #1 [agr num: sing per: {1st 2nd}] subj: [sign agr: #1]]
#pragma once

#include "ffddm/tree.hpp"
#include "runtime/program/type_system.hpp"
#include "runtime/solver/solver.hpp"

namespace ffddm {

/// For a block with one root that was projected with Effort::finite. Throws LimitError if values
/// nest too deep.
Features describe(Block block, Solver& solver, const TypeSystem& types);

}  // namespace ffddm
