// Finds words among a sentence's pieces, in a grammar with lexical rules or patterns.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/words/lattice.hpp"

namespace ffddm {

/// A word that is not listed whole has no more pieces or tokens. docs/limits.md states it.
inline constexpr std::uint32_t kMaxPiecesOfWord = 64;

/// Every match once, in order of start. For any grammar.
std::vector<Match> match_words(const std::vector<TextPiece>& pieces, Tokens splitting,
                               WordFinder& words);

/// The guess for a token as it is typed. Else for one with straight signs, or for a sentence's
/// first word without its capital.
WordId guess_word(std::string_view token, Tokens splitting, bool is_first, WordFinder& words,
                  std::span<const Analysis> analyses = {});

/// Adds a guess for each unknown word, with as few of the pieces that it touches as it takes.
/// Returns the pieces that stay unknown.
std::vector<std::uint32_t> add_guesses(const std::vector<TextPiece>& pieces, Tokens splitting,
                                       WordFinder& words, std::vector<Match>& matches);

/// Calls `visit(end, word)` for each listed word that is the tokens from `start` up to some `end`,
/// with `first` in the place of the first. `token` gives the text of each of so many `tokens`.
template <typename TokenAt, typename Visit>
void for_each_listed_from(std::uint32_t start, WordFinder::Spelling& first, std::size_t tokens,
                          const TokenAt& token, WordFinder& words, Visit visit) {
  WordFinder::Spelling* spelling = &first;
  for (std::uint32_t end = start + 1;; ++end) {
    if (const WordId word = words.listed(*spelling); word != kNo<WordId>) {
      visit(end, word);
    }
    if (end == tokens || !words.goes_on(*spelling)) {
      return;
    }
    spelling = &words.at(std::string(spelling->text()).append(" ").append(token(end)));
  }
}

}  // namespace ffddm
