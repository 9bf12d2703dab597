// Settles the disjunctions that bear on some values of a term, and leaves the others as they are.
//
//   before   v(Form, Sem) with inflect(Form, Sem), not3s(Agr)
//   after    v(base, walk) with not3s(Agr)        v(finite, present(walk)) with not3s(Agr)
#pragma once

#include <functional>
#include <vector>

#include "runtime/solver/solver.hpp"

namespace ffddm::realize {

/// Adds to a list each variable and structure in a term, unless that is there already.
void add_identities(Term term, std::vector<const Cell*>& identities);

/// Gives the identities of the variables that matter in a block.
using FindVariables = std::function<std::vector<const Cell*>(Block)>;

/// Together the cases allow just what the block does. Recursive goals stay, and so do all goals
/// once the cases are very many. Empties the heap.
std::vector<BlockCells> cases_on(BlockCells block, Solver& solver, const FindVariables& find);

}  // namespace ffddm::realize
