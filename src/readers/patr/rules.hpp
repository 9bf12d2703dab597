// Turns each expansion of a PATR-II rule into a rule of FF-DDM, and each template into a macro.
// A symbol becomes a variable and a category, and a constraint on an absent daughter goes with it.
//
//   before   Rule VP_1 -> VP_2 (PP)    <VP_1 head> = <VP_2 head>    <PP form> = loc
//   after    (defrule VP (VP -> VP_2) (<VP cat> = VP <VP_2 cat> = VP <VP head> = <VP_2 head>))
//            (defrule VP-2 (VP -> VP_2 PP) (... <PP cat> = PP ... <PP form> = loc))
//
// A node is labelled by its rule's mother, so a rule for X is repeated for each label that its
// phrases can have (labels.hpp).
#pragma once

#include <vector>

#include "src/readers/patr/evaluator.hpp"

namespace ffddm::patr {

/// The start, then the macros and rules in written order, the words, and the macros for analyses.
std::vector<Form> lower_rules(const Grammar& grammar, std::vector<Form> words, Evaluator& evaluator,
                              syntax::Tree& names, syntax::Report& report);

}  // namespace ffddm::patr
