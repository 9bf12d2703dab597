// Words and atoms as grammars, constraints and messages write them.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace ffddm {

/// Whether FF-DDM reads the character as part of a name, and the text as one name.
bool is_name_character(char32_t code);
bool is_plain_name(std::string_view text);

/// `a`, `a or b`, `a, b or c`.
std::string join(std::span<const std::string> items, std::string_view conjunction);

/// One more part than there are separators.
std::vector<std::string_view> split_at(char separator, std::string_view text);

/// In double quotes, with escapes.
std::string as_string(std::string_view text);

/// The other way round. A backslash that begins no escape stands for itself, as in "S\NP".
std::string unquote(std::string_view quoted);

/// The tokens of a word, with one space between each two.
std::string normalize_spaces(std::string_view word);

}  // namespace ffddm
