// Gives sorted structures back the arguments that they were stored without, for readers of terms
// that know only one arity for a functor: Prolog, and the console.
//
//   before   c(top(+), top(cons, a, R))
//   after    c(top(+, _, _, _), top(cons, a, R, _))
#pragma once

#include "runtime/program/program.hpp"

namespace ffddm {

/// The clause itself if nothing is missing, and else a copy in `room`.
Block with_full_arity(Block clause, const Program& program, BlockCells& room);

}  // namespace ffddm
