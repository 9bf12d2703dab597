// Solves ahead of time what sentences are most likely to need, from the grammar alone.
//
// Expanding a grammar solves its disjunctions when it is compiled. This gives a grammar that keeps
// them the same start: its rules, each class of its entries (see entry_classes.hpp), and then as
// many of the likeliest steps as there is room for (see likely_steps.hpp).
#pragma once

#include "runtime/lcgr/grammar_data.hpp"

namespace ffddm {

/// The work is bounded, and what meets one of the solver's limits is left for a sentence to report.
///
/// The result is empty for a grammar that never had a disjunction or a type constraint: its terms
/// take as long to read back as to solve.
Presolved presolve(const Grammar::Data& grammar);

}  // namespace ffddm
