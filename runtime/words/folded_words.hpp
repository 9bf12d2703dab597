// Finds words among a sentence's pieces, whatever their letter case and the shape of apostrophes
// and hyphens.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/words/pieces.hpp"
#include "runtime/words/tokenizer.hpp"

namespace ffddm {

/// How far a word is from what was typed. `dot` is an `I` for an `i`, or the reverse, in a lexicon
/// that has the Turkish letters, whose pairs are `I ı` and `İ i`.
enum class Difference : std::uint8_t { none, shape, letter_case, dot };

/// A word that covers some pieces.
struct Match {
  Arc arc;
  Difference difference;
  /// The word has a space where the sentence has none, as "yes , sir" for `yes, sir`.
  bool adds_space;
};

class FoldedWords {
 public:
  FoldedWords(const Program& program, const Lexicon& lexicon);

  /// Every match once, in order of start.
  [[nodiscard]] std::vector<Match> match(const std::vector<TextPiece>& pieces) const;

 private:
  struct Row {
    /// In `keys_`.
    Range key;
    WordId word;
    /// In the program.
    std::string_view text;
  };

  [[nodiscard]] std::string_view key(const Row& row) const {
    return {keys_.data() + row.key.first, row.key.count};
  }

  [[nodiscard]] std::optional<Difference> difference(std::span<const TextPiece> pieces,
                                                     std::string_view word) const;

  bool is_turkish_ = false;
  std::string keys_;
  /// Sorted by key, then by word.
  std::vector<Row> rows_;
};

}  // namespace ffddm
