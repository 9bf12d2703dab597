// Reads a value that is written as in a grammar, or as in the parser's JSON.
//
//   [entity noun: cat]      {"type": "entity", "features": {"noun": "cat"}}      <bark(cyril)>
#pragma once

#include "ffddm/tree.hpp"
#include "runtime/base/diagnostic.hpp"

namespace ffddm::meanings {

/// Each `?x` becomes a tag. With `has_logic`, an expression needs no angle brackets. Throws
/// InputError.
Value read_value(const SourceFile& source, bool has_logic);

}  // namespace ffddm::meanings
