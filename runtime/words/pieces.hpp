// Cuts a sentence at every place where a token could end. The lexicon decides later which of these
// cuts are made.
//
//   ("dr.,   ->  ( " dr . ,          Kenが走る。  ->  Ken が 走 る 。
#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

namespace ffddm {

inline constexpr std::size_t kMaxTokens = 10'000;

/// A stretch of the sentence between white space.
struct Chunk {
  enum class Cut {
    none,         ///< It is a word, or part of one, as typed.
    punctuation,  ///< Punctuation at its ends may be split off.
    characters,   ///< It is in a script without spaces, and is segmented in every way.
    letters,      ///< The same, and so are runs of letters or digits in other scripts.
  };

  std::string_view text;
  Cut cut = Cut::none;
};

struct TextPiece {
  /// What lies between a piece and the next.
  enum class Gap { space, possible_cut, cut };

  std::string_view text;
  std::size_t chunk = 0;
  Gap gap = Gap::space;
  /// Punctuation that may be left out.
  bool droppable = false;
  /// Punctuation that is part of the number beside it, and so may not.
  bool is_sign = false;
};

/// The stretch of the sentence from the first of some pieces to the last.
inline std::string_view text_of(std::span<const TextPiece> pieces) {
  return {pieces.front().text.begin(), pieces.back().text.end()};
}

/// Throws LimitError if a sentence is too long.
void check_length(std::size_t bytes);
/// Throws LimitError if a sentence with this many tokens can take no more.
void check_room(std::size_t tokens);

/// These two throw LimitError rather than give more than kMaxTokens.
void split_at_spaces(std::string_view sentence, std::vector<Chunk>& chunks);
std::vector<TextPiece> cut_into_pieces(const std::vector<Chunk>& chunks);

constexpr bool is_apostrophe(char32_t code) {
  return code == U'\'' || code == U'’' || code == U'‘' || code == U'ʼ';
}

/// The piece cut before and after each apostrophe within it, and before a final `n't`.
std::vector<TextPiece> cut_at_apostrophes(const TextPiece& piece);

/// Whether it is nothing but punctuation that may be left out.
bool is_droppable(std::string_view token);

/// Whether it has a character of a script that is written without spaces.
bool has_unspaced_script(std::string_view text);

}  // namespace ffddm
