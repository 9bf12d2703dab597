// A DELPH-IN grammar (docs/tdl.md), and the steps that make one syntax tree of it:
//
//   1. Read ACE's configuration and the TDL files (configuration.hpp, statements.hpp).
//   2. Order the types, add their meets, and find each feature's type (types.hpp, meets.hpp).
//   3. Give the values of each definition their types (graph.hpp).
//   4. Write the types, the instances and the settings (type_writer.hpp, instance_writer.hpp).
#pragma once

#include <string>
#include <string_view>

#include "src/readers/tdl/grammar.hpp"

namespace ffddm::tdl {

/// `source` should be the configuration.
void read(const Source& source, syntax::Tree& tree, Report& report, const Open& open);

/// The encoding that a file names in a comment on its first line, as in `; -*- coding: euc-jp -*-`.
/// Empty if it names none, or is valid UTF-8 all the same, as recoded files often keep that line.
std::string declared_encoding(std::string_view bytes);

}  // namespace ffddm::tdl
