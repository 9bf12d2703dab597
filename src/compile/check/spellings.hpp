// Finds the errors in how a grammar spells its words: affixes, letter classes, irregular forms and
// token patterns.
#pragma once

#include "src/syntax/report.hpp"
#include "src/syntax/tree.hpp"

namespace ffddm::check {

void check_spellings(const syntax::Tree& tree, syntax::Report& report);

}  // namespace ffddm::check
