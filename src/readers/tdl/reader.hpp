// A DELPH-IN grammar (docs/tdl.md), and the steps that make one syntax tree of it:
//
//   read     ACE's configuration, and the TDL files that it leads to   configuration.hpp,
//   statements.hpp order    the types, add their meets, and find each feature's type  types.hpp,
//   meets.hpp type     the values of each definition                             graph.hpp write
//   the types, the instances and the settings                 type_writer.hpp, instance_writer.hpp
#pragma once

#include "src/readers/tdl/grammar.hpp"

namespace ffddm::tdl {

/// `source` should be the configuration.
void read(const Source& source, syntax::Tree& tree, Report& report, const Open& open);

}  // namespace ffddm::tdl
