// Turns a rule's priority unions and logical constraints into those of FF-DDM.
//
//   before   Constraint T is ~[f:x]      Rule P -> A (B)   <P h> == T   <P h f> <= <B f>
//   after    (P -> A)     (<P h> == (always (not [f: x])))
//            (P -> A B)   (<P h> == (always (not [f: x]))  <P h f> <= <B f>)
//
// PC-PATR puts a constraint to the mother of the finished tree if its path begins with the mother's
// label, without an index. In a rule for X, that may be the name of a daughter.
#pragma once

#include "src/readers/patr/expansions.hpp"

namespace ffddm::patr {

/// Writes out the templates that the rules' logical constraints name.
void resolve_templates(Grammar& grammar, const Definitions& definitions, syntax::Tree& names,
                       syntax::Report& report);

/// Those that apply to an expansion of the rule, where its phrases have this label.
Closings closings_of(const Rule& rule, const Expansion& expansion, NameId label,
                     Evaluator& evaluator, syntax::Tree& names);

}  // namespace ffddm::patr
