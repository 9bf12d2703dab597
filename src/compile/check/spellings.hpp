// Finds the errors in how a grammar spells its words: affixes, letter classes, irregular forms and
// token patterns.
#pragma once

#include "src/compile/check/types.hpp"
#include "src/syntax/report.hpp"
#include "src/syntax/tree.hpp"

namespace ffddm::check {

void check_spellings(const syntax::Tree& tree, const Types& types, syntax::Report& report);

}  // namespace ffddm::check
