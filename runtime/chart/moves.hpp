// What can be done with each term and each word whatever the sentence, listed on first need. The
// chart reads these lists instead of searching the grammar.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "runtime/chart/automaton.hpp"
#include "runtime/chart/empty_phrases.hpp"
#include "runtime/chart/word_forest.hpp"
#include "runtime/words/lattice.hpp"

namespace ffddm {

/// A daughter that passed the quick check. It is unified only once a chart has a use for the
/// result.
struct Move {
  /// The rule, or the empty phrase, that is the other side of the link.
  Piece piece;
  /// That piece's term; kNotYet for a rule.
  TermId other;
  /// The place before the daughter.
  Dot dot;
  TermId result = kNotYet;
};

/// One way to make a word, or a part of one: its stem with only some of its lexical rules.
struct WordLink {
  static constexpr std::uint32_t kLeaf = UINT32_MAX;

  /// kNo for a part.
  TermId category;
  /// An entry, the word itself if rules have it, or a lexical rule. The entries of patterns are
  /// numbered as if the word were the first of its sentence to have any.
  Piece source;
  /// For a rule: the part that it applies to.
  std::uint32_t daughter = kLeaf;
  /// The part that is made, if one is.
  std::uint32_t part = 0;
};

struct WordMoves {
  std::vector<WordLink> links;
  std::uint32_t part_count = 0;
  /// The daughter classes that can begin with it.
  std::vector<std::uint64_t> begins;
};

class Moves {
 public:
  Moves(Automaton& automaton, const std::function<void()>& checkpoint);

  [[nodiscard]] const EmptyPhrases& empty_phrases() const { return empty_; }

  /// The reference lasts until the next call.
  const WordMoves& of_word(const Arc& arc, const Lattice& lattice);
  [[nodiscard]] WordForests& word_forests() { return forests_; }
  /// Once the words' numbers have lost their meaning.
  void forget_words();

  /// For a category, the rules that it can begin, perhaps after empty daughters. For a remainder,
  /// the empty phrases that can be its next daughter. The span lasts until the next call.
  std::span<Move> of_term(TermId term) {
    if (raw(term) >= ranges_.size() || !ranges_[raw(term)]) {
      list(term);
    }
    const Range range = *ranges_[raw(term)];
    return std::span(moves_).subspan(range.first, range.count);
  }

  /// The result of one of a term's moves.
  TermId make(TermId term, Move& move) {
    return move.result != kNotYet ? move.result : move.result = apply(term, move);
  }

  [[nodiscard]] std::size_t bytes() const;

 private:
  [[nodiscard]] WordMoves of_entries(const Word& word);
  [[nodiscard]] WordMoves of_forest(const WordForest& forest, const WordGraph& word) const;
  const WordMoves& keep(std::uint64_t key, WordMoves moves, SymbolId literal);
  void list(TermId term);
  TermId apply(TermId term, const Move& move);

  Automaton& automaton_;
  const Backbone& backbone_;
  EmptyPhrases empty_;
  WordForests forests_;
  /// By a listed word, or by the forest of one from patterns.
  PairMap<WordMoves> words_;
  std::size_t word_bytes_ = 0;
  std::vector<std::optional<Range>> ranges_;
  std::vector<Move> moves_;
};

}  // namespace ffddm
