// Strings and integers among a feature's values, which NLTK reads as Python does.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace ffddm::nltk {

/// The text of `'a\n'`, `r"a"` or `'''a'''`. Throws Fault; the literal is at `offset` in its line.
std::string read_string(std::string_view literal, std::size_t offset);

/// The one spelling of `007` and `7`, or of `-0` and `0`.
std::string read_integer(std::string_view literal);

}  // namespace ffddm::nltk
