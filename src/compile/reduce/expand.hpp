// Disjunctive normal form, the baseline of both papers: each way to resolve the disjunctions of a
// rule or an entry becomes a rule or an entry of its own.
//
//   before   c0(v(A)) :- not3s(A).
//   after    c0(v(agr(sing, 1st))).   c1(v(agr(sing, 2nd))).   c2(v(agr(plural, _))).
#pragma once

#include "runtime/program/program.hpp"

namespace ffddm {

/// Throws LimitError if the result would be too large, or endless because of a recursive macro.
Program expand_disjunctions(const Program& program);

}  // namespace ffddm
