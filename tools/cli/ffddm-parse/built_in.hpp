// The English example grammar, compiled when the program is built. embed.cmake defines this.
#pragma once

#include <string_view>

namespace ffddm {

inline constexpr std::string_view kBuiltInName = "@english";

/// LCGR, aligned as if it were a mapped file.
std::string_view built_in_grammar();

}  // namespace ffddm
