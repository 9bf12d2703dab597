// What can be done with each term and each word whatever the sentence, listed on first need. The
// chart reads these lists instead of searching the grammar.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "runtime/chart/base_automaton.hpp"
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
  /// An entry, by its place among the word's; the word itself if rules have it; or a lexical rule.
  Piece source;
  /// For a rule: the part that it applies to.
  std::uint32_t daughter = kLeaf;
  /// The part that is made, if one is.
  std::uint32_t part = 0;
  /// What the category was before it became a phrase's; kNo for a part, or a word of the rules.
  TermId word = kNo<TermId>;
};

/// Words share them if their entries have the same categories, and their spellings the same steps.
struct WordMoves {
  std::vector<WordLink> links;
  std::uint32_t part_count = 0;
  /// The daughter classes that can begin with it.
  std::vector<std::uint64_t> begins;
};

struct WordAtHand {
  const WordMoves* moves = nullptr;
  /// Null for a word from patterns, whose entries are numbered on from its arc's first.
  const EntryId* entries = nullptr;
};

class Moves {
 public:
  Moves(BaseAutomaton& automaton, const std::function<void()>& checkpoint);

  [[nodiscard]] const EmptyPhrases& empty_phrases() const { return empty_; }

  /// It lasts until the next call.
  WordAtHand of_word(const Arc& arc, const Lattice& lattice) {
    const auto known = words_.find(raw(arc.word));
    return known != words_.end() ? at_hand(known->second) : meet(arc, lattice);
  }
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
  struct KnownWord {
    /// In `word_moves_` and in `entries_`.
    std::uint32_t moves;
    std::uint32_t first_entry;
  };

  [[nodiscard]] WordAtHand at_hand(KnownWord word) const {
    return {&word_moves_[word.moves], entries_.data() + word.first_entry};
  }
  WordAtHand meet(const Arc& arc, const Lattice& lattice);
  std::uint32_t of_entries(std::span<const EntryId> entries, SymbolId literal);
  std::uint32_t of_forest(std::uint32_t number, SymbolId literal);
  void keep(WordMoves moves, SymbolId literal);
  void list(TermId term);
  TermId apply(TermId term, const Move& move);

  BaseAutomaton& automaton_;
  const Backbone& backbone_;
  EmptyPhrases empty_;
  WordForests forests_;
  /// Those that are listed.
  PairMap<KnownWord> words_;
  std::vector<EntryId> entries_;
  /// Each is found by its forest or its categories, labelled with the word itself if rules have it.
  std::vector<WordMoves> word_moves_;
  BlockTable word_shapes_;
  std::size_t word_bytes_ = 0;
  std::vector<std::optional<Range>> ranges_;
  std::vector<Move> moves_;
  std::vector<RuleId> opened_;
};

}  // namespace ffddm
