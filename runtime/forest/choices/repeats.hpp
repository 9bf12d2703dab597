// Makes each parse state each span once, so that adding up the parses through the links that state
// a fact counts none twice. Where a chain of rules repeats a label over the same words, only the
// lowest node goes on stating it. So too with a rule, unless the forest has a cycle.
//
//   (np (nom (np ...)))      the nom's state is {np}, and the upper np's link states nothing
#pragma once

#include "runtime/forest/choices/annotation.hpp"

namespace ffddm {

AnnotatedForest without_repeats(AnnotatedForest whole, Budget& budget);

}  // namespace ffddm
