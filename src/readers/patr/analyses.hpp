// Writes the macros by which the parser makes entries of AMPLE's analyses (see
// runtime/words/templates.hpp).
//
//   before   Let N be <num> = !sg
//   after    (defddmacro analysis.template (name word defaults)
//              (<name> = N) (N <word>) (<defaults num> = sg))
#pragma once

#include <span>
#include <vector>

#include "src/readers/patr/labels.hpp"

namespace ffddm::patr {

/// `words` are those of the lexicon, if there is one.
std::vector<Form> analysis_macros(const Grammar& grammar, std::span<const Form> words,
                                  const Labels& labels, Evaluator& evaluator, syntax::Tree& names,
                                  syntax::Report& report);

}  // namespace ffddm::patr
