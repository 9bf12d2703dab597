// A node's category, such as NP: the name that goes with the first definition of the grammar's
// macro `tree.category` that can hold of it.
//
//   (defddmacro tree.category (x name) (<x head> = noun  <x spr> = (list)  <name> = NP))
#pragma once

#include <string>

#include "runtime/solver/solver.hpp"

namespace ffddm {

/// kNo if the grammar has no such macro.
PredicateId find_category_macro(const Program& program);

/// `node` is all that the parse knows of it. Empty if no definition holds.
std::string category_of(Block node, PredicateId macro, Solver& solver);

}  // namespace ffddm
