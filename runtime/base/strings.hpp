// Words and atoms as grammars and constraints write them.
#pragma once

#include <string>
#include <string_view>

namespace ffddm {

/// In double quotes, with escapes.
std::string as_string(std::string_view text);

/// The other way round. A backslash that begins no escape stands for itself, as in "S\NP".
std::string unquote(std::string_view quoted);

/// The tokens of a word, with one space between each two.
std::string normalize_spaces(std::string_view word);

}  // namespace ffddm
