// Writes a TDL grammar's generic entries as patterns that match every token.
//
//   with token mapping   (deftoken ".*" (generic_noun) (<generic_noun> = [...]))
//   without it           (deftoken ".*" (generic_noun) :unknown (... ?tags = (list "NN" | _)))
//
// In the first, the entry's own constraints on its tokens choose among them.
#pragma once

#include "src/readers/tdl/configuration.hpp"
#include "src/readers/tdl/value_writer.hpp"

namespace ffddm::tdl {

void write_generic_entries(const Grammar& grammar, Types& types, Configuration& configuration,
                           bool maps_tokens, Names& names, ValueWriter& values, syntax::Tree& tree,
                           Report& report);

}  // namespace ffddm::tdl
