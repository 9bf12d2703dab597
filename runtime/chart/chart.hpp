// The bottom-up chart, filled from left to right one end position at a time.
//
// An *edge* is a span and a category, an *item* a span and a remainder; each is one node of the
// forest. A new edge begins the rules that it can, and extends the items that wait where it starts.
// Those are complete by then, because what covers no words is dealt with beforehand.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "runtime/chart/base_automaton.hpp"
#include "runtime/chart/crowding.hpp"
#include "runtime/chart/filter.hpp"
#include "runtime/chart/moves.hpp"
#include "runtime/chart/sentence_words.hpp"
#include "runtime/forest/forest.hpp"
#include "runtime/words/lattice.hpp"

namespace ffddm {

class Chart {
 public:
  /// `checkpoint` is called now and then, and may throw. After any exception the chart is spoilt.
  Chart(BaseAutomaton& automaton, const Parser::Shortcuts& shortcuts,
        std::function<void()> checkpoint);

  /// A chart gives up once it is past both: about so many new unifications, and so many edges over
  /// one span.
  struct Patience {
    std::uint64_t unifications = UINT64_MAX;
    std::uint32_t edges = 0;
  };

  /// False, and the chart is spoilt, if it gave up.
  bool fill(const Lattice& lattice, Patience patience, Forest& forest, Statistics& statistics);
  /// The last sentence's most crowded span, if any was crowded. A spoilt chart still tells it.
  const Crowd& crowd();

  [[nodiscard]] WordForests& word_forests() { return moves_.word_forests(); }
  /// Once the words' numbers have lost their meaning.
  void forget_words() { moves_.forget_words(); }

  /// What is kept from sentence to sentence, and what the current sentence takes.
  [[nodiscard]] std::size_t cache_bytes() const {
    return automaton_.bytes() + moves_.bytes() + words_.bytes() + footprint(rows_);
  }
  [[nodiscard]] std::size_t sentence_bytes() const;

 private:
  static constexpr std::uint32_t kAbsent = UINT32_MAX;

  /// An edge or item that ends at the current position.
  struct Found {
    TermId term;
    std::uint32_t start;
    std::uint32_t node;
    /// How many steps in a row made it without adding a word.
    std::uint32_t depth;
  };

  struct Item {
    std::uint32_t start;
    std::uint32_t node;
  };

  /// The items that end at one position with one remainder.
  struct Waiting {
    TermId remainder;
    Dot dot;
    Range items;
  };

  /// Finds all that ends where the words on the agenda do. False if it gave up.
  bool fill_position(Patience patience);
  void begin_rules(const Found& edge);
  /// Gives an edge to the items that wait where it starts.
  void extend_items(const Found& edge);
  void skip_empty_daughters(const Found& item);
  /// Adds a term with the same span as `from`, unless it is kNo.
  void add_wordless(TermId term, const Found& from, Piece left, Piece right);
  /// The term's row of `nodes_`, which it keeps until the position is closed.
  std::uint32_t row_of(TermId term);
  /// Adds a link, and puts its node on the agenda if that is new.
  void add(TermId term, std::uint32_t row, std::uint32_t start, Piece left, Piece right,
           std::uint32_t depth);
  /// Makes the items that were found wait at `end`, and forgets the edges.
  void close_position(std::uint32_t end);
  [[nodiscard]] std::size_t position_bytes() const;
  /// At the last position, before it is closed.
  std::vector<std::uint32_t> find_roots();

  BaseAutomaton& automaton_;
  const Backbone& backbone_;
  std::function<void()> checkpoint_;
  Moves moves_;
  SentenceWords words_;
  Filter filter_;

  Forest* forest_ = nullptr;
  std::uint32_t tokens_ = 0;
  std::uint64_t edges_ = 0;
  std::uint64_t earlier_unifications_ = 0;
  /// By start, how many edges end at the current position; and the most that any span has had.
  std::vector<std::uint32_t> edges_from_;
  std::uint32_t most_edges_ = 0;
  std::uint32_t end_ = 0;
  /// Where words are kept apart from phrases: those at this position have the nodes before this.
  std::uint32_t first_phrase_ = 0;
  Crowd crowd_;

  /// What ends at the current position. Each term has a row of `nodes_`, with a place for each
  /// start.
  std::vector<Found> found_;
  std::vector<std::uint32_t> agenda_;
  std::vector<TermId> terms_;
  std::vector<std::uint32_t> rows_;
  GrowingArray<std::uint32_t> nodes_;

  /// What waits at earlier positions.
  std::vector<Range> waiting_at_;
  std::vector<Waiting> waiting_;
  /// Room for those of one position that pass the quick check.
  std::vector<std::uint32_t> passed_;
  GrowingArray<Item> items_;
  std::vector<std::uint32_t> next_item_;
  /// The tables for one position keep their room for the next.
  std::size_t most_position_bytes_ = 0;
};

}  // namespace ffddm
