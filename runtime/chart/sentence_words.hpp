// The words of one sentence as they enter a chart: filtered, in order of their ends, and each with
// the part of the forest that its lexical rules make.
#pragma once

#include <span>
#include <vector>

#include "runtime/chart/lexical_filter.hpp"
#include "runtime/chart/moves.hpp"
#include "runtime/chart/word_needs.hpp"

namespace ffddm {

class SentenceWords {
 public:
  SentenceWords(BaseAutomaton& automaton, Moves& moves);

  /// The lattice lasts until the next call. Returns its arcs, by which the words are numbered.
  std::span<const Arc> begin(const Lattice& lattice);

  /// Adds a word's parts to the forest, and calls `take(category, left, right)` for each link that
  /// makes the whole word. Returns the number of parts.
  template <typename Take>
  std::uint32_t add(std::size_t number, Forest& forest, Take take) {
    const Arc& arc = arcs_[number];
    const auto [word, entries] = moves_.of_word(arc, *lattice_);
    const std::uint32_t first_part = forest.node_count();
    for (std::uint32_t part = 0; part < word->part_count; ++part) {
      forest.add_node();
    }
    std::size_t place = 0;
    for (const WordLink& link : word->links) {
      const std::uint32_t own = link.source.number();
      const Piece left = link.source.kind() != Piece::Kind::entry
                             ? link.source
                             : Piece(Piece::Kind::entry,
                                     entries != nullptr ? raw(entries[own])
                                                        : first_added_ + arc.first_added + own);
      const Piece right = link.daughter == WordLink::kLeaf
                              ? Piece::tokens(arc.end - arc.start)
                              : Piece::node(first_part + link.daughter);
      if (link.category == kNo<TermId>) {
        forest.add_link(first_part + link.part, left, right);
      } else if (kept_.empty() || place == kept_[number].size() || kept_[number][place++]) {
        take(link.category, left, right);
      }
    }
    return word->part_count;
  }

  /// Whether some rules take phrases alone, so that a word must not share a node with a phrase.
  [[nodiscard]] bool are_apart() const { return !is_over_phrases_.empty(); }
  /// If so: whether a word cannot make this move.
  [[nodiscard]] bool cannot_make(const Move& move) const {
    return move.piece.kind() == Piece::Kind::rule && is_over_phrases_[move.piece.number()];
  }

  [[nodiscard]] std::size_t bytes() const { return filter_.bytes() + needs_.bytes(); }

 private:
  Moves& moves_;
  LexicalFilter filter_;
  WordNeeds needs_;
  /// The number of the first entry that a sentence adds.
  std::uint32_t first_added_;
  /// By rule.
  std::vector<bool> is_over_phrases_;

  const Lattice* lattice_ = nullptr;
  std::vector<Arc> arcs_;
  /// By arc. Empty if nothing is filtered.
  std::vector<LexicalFilter::Kept> kept_;
};

}  // namespace ffddm
