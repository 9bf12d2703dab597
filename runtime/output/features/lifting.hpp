// Regroups a constrained term so that it reads well. The solver takes all that it can out of a
// disjunction; a reader would rather see some structures whole.
//
//   before   sign(v, agr(N, P)) with c(N, P), where c(sing, 1st). c(plural, _).
//   after    sign(v, A) with d(A), where d(agr(sing, 1st)). d(agr(plural, _)).
//
// That is done for a flat structure that holds all of a disjunction's variables, for a list that
// holds several, and for any structure whose type depends on a disjunction, since its features can
// only be named case by case.
#pragma once

#include "runtime/program/type_system.hpp"
#include "runtime/solver/solver.hpp"

namespace ffddm {

/// A block with the same meaning. Its new predicates are only fit for showing.
BlockCells lift_structures(Block block, Solver& solver, const TypeSystem& types);

}  // namespace ffddm
