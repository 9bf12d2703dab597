// The ways in which the end of a text may be the beginning of a word.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "ffddm/parser.hpp"

namespace ffddm {

struct Tail {
  /// The text before it.
  std::string_view head;
  /// Its tokens, with one space between each two.
  std::string text;
  /// Of those, the last. It and `head` lie in the text that was cut.
  std::string_view last;
};

/// The tails with at most so many spaces, and without any that the text ends in. Throws LimitError
/// if the text is too long.
std::vector<Tail> tails_of(std::string_view text, Tokens splitting, std::size_t most_spaces);

}  // namespace ffddm
