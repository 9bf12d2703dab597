// A sorted list of spellings serves as a trie: those with a given prefix are adjacent rows.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace ffddm {

/// The rows from `first` up to `last`, which share their first `length` bytes.
struct Prefix {
  std::uint32_t first = 0;
  std::uint32_t last = 0;
  std::size_t length = 0;

  [[nodiscard]] bool empty() const { return first == last; }
};

/// The rows of `prefix` that go on with `more`. `spelling` gives a row's text.
template <typename Spelling>
Prefix extend(Prefix prefix, std::string_view more, const Spelling& spelling) {
  const auto order = [&](std::uint32_t row) {
    const std::string_view text = spelling(row);
    // A damaged compiled grammar may not be sorted.
    const std::size_t from = std::min(prefix.length, text.size());
    // The texts are short, and mostly differ at once, so memcmp would not repay its call.
    const auto [own, other] =
        std::mismatch(text.begin() + from, text.end(), more.begin(), more.end());
    if (other == more.end()) {
      return 0;
    }
    return own == text.end() || std::char_traits<char>::lt(*own, *other) ? -1 : 1;
  };
  const auto first_above = [&](int bound, std::uint32_t low, std::uint32_t high) {
    while (low < high) {
      const std::uint32_t middle = low + (high - low) / 2;
      if (order(middle) > bound) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  };
  const std::uint32_t first = first_above(-1, prefix.first, prefix.last);
  // Few rows match as a rule, so the end is sought near the beginning.
  std::uint32_t reach = 1;
  while (reach < prefix.last - first && order(first + reach) == 0) {
    reach *= 2;
  }
  const std::uint32_t last =
      first_above(0, first + reach / 2, std::min(first + reach, prefix.last));
  return {first, last, prefix.length + more.size()};
}

/// What a row of tokens is among some spellings.
struct Lookup {
  /// The row that is just those tokens, with spaces between them.
  std::optional<std::uint32_t> word;
  /// The rows that have more tokens after them.
  Prefix longer;
};

/// For one more token, after those that `prefix` stands for.
template <typename Spelling>
Lookup look_up_token(Prefix prefix, std::string_view token, const Spelling& spelling) {
  prefix = extend(prefix, token, spelling);
  const bool is_word = !prefix.empty() && spelling(prefix.first).size() == prefix.length;
  const std::optional word = is_word ? std::optional(prefix.first++) : std::nullopt;
  return {word, extend(prefix, " ", spelling)};
}

/// Calls `visit(end, row)` for each spelling that is just the tokens from `start` up to some `end`.
/// `found` is for the first of them, and `token` gives the text of each of so many `tokens`.
template <typename Spelling, typename Token, typename Visit>
void for_each_word_from(std::uint32_t start, Lookup found, std::size_t tokens, const Token& token,
                        const Spelling& spelling, Visit visit) {
  for (std::uint32_t end = start + 1;; ++end) {
    if (found.word) {
      visit(end, *found.word);
    }
    if (end == tokens || found.longer.empty()) {
      return;
    }
    found = look_up_token(found.longer, token(end), spelling);
  }
}

}  // namespace ffddm
