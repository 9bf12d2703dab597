// Finds words among a sentence's pieces, whatever their letter case and the shape of apostrophes
// and hyphens.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "runtime/words/arc.hpp"
#include "runtime/words/pieces.hpp"
#include "runtime/words/prefix.hpp"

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

/// With `'` for every apostrophe, and `-` for every hyphen and minus sign.
std::string straighten(std::string text);
/// The same for texts that differ only in those shapes and in letter case. All four kinds of i have
/// one key; `FoldedWords::difference` tells them apart again.
std::string folded_key(std::string_view text);

class FoldedWords {
 public:
  FoldedWords(const Program& program, const Lexicon& lexicon);

  /// Every match once, in order of start.
  std::vector<Match> match(const std::vector<TextPiece>& pieces);

  /// Whether the grammar has the Turkish letters.
  [[nodiscard]] bool is_turkish() const { return is_turkish_; }
  [[nodiscard]] std::vector<std::string_view> with_key(std::string_view folded) const;
  [[nodiscard]] bool begins_key(std::string_view folded) const {
    return !rows_from(folded).empty();
  }

  /// For a word with the pieces' key. None if the two have different letters after all, as `kir`
  /// and `kır` do.
  [[nodiscard]] std::optional<Difference> difference(std::span<const TextPiece> pieces,
                                                     std::string_view word) const;

 private:
  struct Row {
    /// In `keys_`.
    Range key;
    WordId word;
    /// In the program.
    std::string_view text;
  };

  /// A piece's key, and the rows that begin with it.
  struct Beginning {
    std::string key;
    Prefix rows;
  };

  const Beginning& beginning(std::string_view piece);
  [[nodiscard]] std::string_view key(const Row& row) const {
    return {keys_.data() + row.key.first, row.key.count};
  }
  [[nodiscard]] Prefix rows_from(std::string_view folded) const;

  bool is_turkish_ = false;
  std::string keys_;
  /// Sorted by key, then by word.
  std::vector<Row> rows_;
  /// By the pieces that were met lately.
  std::unordered_map<std::string, Beginning> beginnings_;
  std::size_t remembered_bytes_ = 0;
};

}  // namespace ffddm
