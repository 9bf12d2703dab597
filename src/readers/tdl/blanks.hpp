// White space, comments and the ends of tokens, as TDL and ACE's configuration have them.
#pragma once

#include <cstddef>
#include <string_view>

#include "src/syntax/report.hpp"

namespace ffddm::tdl {

/// The first byte from `offset` on that is neither. Reports a comment that is never closed.
std::size_t skip_blanks(const syntax::Source& source, std::size_t offset, syntax::Report& report);

/// The byte after the next `mark` from `offset` on that no backslash escapes, or npos.
std::size_t skip_past(std::string_view mark, std::string_view text, std::size_t offset);

/// Where the name or tag that begins at `offset` ends; there if none does.
std::size_t end_of_name(std::string_view text, std::size_t offset);

}  // namespace ffddm::tdl
