// Finds the types that no value can have.
//
// A type with a prototype has a value. Any other's constraints are solved one level deep. That
// gives its cases, and the types of the values that each case holds. A type has a finite value if
// all of those do, for one of its cases.
//
//   (defconstraint a (x) (<x next> = [b]))   (defconstraint b (x) (<x next> = [a]))   a loop: a, b
#pragma once

#include <vector>

#include "runtime/solver/solver.hpp"

namespace ffddm {

struct EmptyTypes {
  /// Every value of each type holds one of the next, and the last one of the first.
  std::vector<std::vector<TypeId>> loops;
  /// The types whose constraints clash, although those of each parent do not.
  std::vector<TypeId> clashing;
};

/// The solver is left ignoring type constraints. Whatever it cannot soon decide is taken to have a
/// value.
EmptyTypes find_empty_types(Solver& solver);

}  // namespace ffddm
