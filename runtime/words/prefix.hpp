// A sorted list of spellings serves as a trie: those with a given prefix are adjacent rows.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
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
    return text.substr(std::min(prefix.length, text.size()), more.size()).compare(more);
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

/// Calls `visit(end, row)` for each of `rows` spellings that is just the tokens from `start` up to
/// some `end`, with spaces between them. `token` gives the text of each of so many `tokens`.
template <typename Spelling, typename Token, typename Visit>
void for_each_word_from(std::uint32_t start, std::size_t tokens, const Token& token,
                        std::uint32_t rows, const Spelling& spelling, Visit visit) {
  Prefix prefix{0, rows};
  for (std::uint32_t end = start + 1; end <= tokens && !prefix.empty(); ++end) {
    prefix = extend(prefix, token(end - 1), spelling);
    if (!prefix.empty() && spelling(prefix.first).size() == prefix.length) {
      visit(end, prefix.first++);
    }
    prefix = extend(prefix, " ", spelling);
  }
}

}  // namespace ffddm
