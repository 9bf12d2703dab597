// The English example grammar, compiled when the program is built. embed.cmake defines this.
#pragma once

#include <string_view>
#include <vector>

#include "ffddm/compiler.hpp"

namespace ffddm {

/// LCGR, aligned as if it were a mapped file.
std::string_view built_in_grammar();

/// The files that it was compiled from.
std::vector<SourceText> built_in_source();

}  // namespace ffddm
