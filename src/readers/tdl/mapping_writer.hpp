// Writes a TDL grammar's token mapping rules and lexical filters as FF-DDM forms.
//
//   down := one_one_tmt & [ +INPUT < [ +FORM ^([A-Z].*)$ ] >,
//                           +OUTPUT < [ +FORM "${lc(I1:+FORM:1)}" ] > ].
//
//   (defddmacro mapping.down (I1 O1) ...)
//   (defsetting mapping.tokens down I1 O1)
//   (defsetting mapping.position "O1@I1")
//   (defsetting mapping.match I1 +FORM "([A-Z].*)")
//   (defsetting mapping.text O1 +FORM "${lc(I1:+FORM:1)}")
#pragma once

#include "src/readers/tdl/configuration.hpp"
#include "src/readers/tdl/value_writer.hpp"

namespace ffddm::tdl {

/// Without `maps_tokens`, the token mapping rules are left out with a warning.
void write_mapping_rules(const Grammar& grammar, Types& types, const Lists& lists,
                         Configuration& configuration, bool maps_tokens, Names& names,
                         ValueWriter& values, syntax::Tree& tree, Report& report);

}  // namespace ffddm::tdl
