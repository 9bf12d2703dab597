// What a token can give to the entry that a pattern makes of it: `form`, `lemma`, `tags`, or the
// number of a group. FF-DDM has them as the locals of those names.
#pragma once

#include <charconv>
#include <cstdint>
#include <optional>
#include <string_view>

namespace ffddm {

struct TokenInput {
  enum class Kind { text, lemma, tags };

  Kind kind;
  /// For a text: its group, or 0 for the whole form.
  std::uint32_t group = 0;
};

/// Nothing for any other name. A number too large for a group is taken for the largest.
inline std::optional<TokenInput> token_input(std::string_view name) {
  if (name == "form" || name == "lemma" || name == "tags") {
    using enum TokenInput::Kind;
    return TokenInput{name == "form" ? text : name == "lemma" ? lemma : tags};
  }
  if (name.empty() || name.front() == '0' ||
      name.find_first_not_of("0123456789") != std::string_view::npos) {
    return std::nullopt;
  }
  TokenInput input{TokenInput::Kind::text, UINT32_MAX};
  std::from_chars(name.data(), name.data() + name.size(), input.group);
  return input;
}

}  // namespace ffddm
