// Turns a lexicon entry into a word for each category that it can have, and more for what its
// lexical rules make of it. Templates stay calls, and the defaults that are left become equations.
//
//   before   Let N be <num> = !sg <per> = !3        \w feet  \c N  \f <num> = pl
//   after    (defword feet (N) (<N cat> = N <N lex> = feet) (N <N>) (<N num> = pl <N per> = 3))
//
// Where the defaults that are left depend on a disjunct, and after a lexical rule, the structure
// is written out in full.
#pragma once

#include <vector>

#include "src/readers/patr/evaluator.hpp"

namespace ffddm::patr {

/// The variable of each word is its category, or X if it has none. Uses up the entries.
std::vector<Form> lower_entries(Grammar& grammar, const Definitions& definitions,
                                Evaluator& evaluator, syntax::Tree& names, syntax::Report& report);

/// The same, but that a path with a default may have any value.
Conditions without_defaults(Conditions conditions);

}  // namespace ffddm::patr
