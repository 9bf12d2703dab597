// Finds the disjunctions that a tree leaves open between its phrases. Each node's own features show
// only that a noun is `{nom acc}`; that two nouns cannot both be `nom` is in neither.
#pragma once

#include <vector>

#include "ffddm/tree.hpp"
#include "runtime/program/type_system.hpp"
#include "runtime/solver/solver.hpp"

namespace ffddm {

/// `whole` has a root for each node of the tree, and was projected with Effort::finite.
std::vector<Tie> find_ties(Block whole, const Tree& tree, Solver& solver, const TypeSystem& types);

}  // namespace ffddm
