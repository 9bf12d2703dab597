// A chart for the beginning of a sentence. It takes the parser's own steps (chart/moves.hpp), but
// cannot look ahead and builds no forest. With outlooks, it keeps an item only if its phrase is
// wanted where it starts. The columns that the last prefix shares with this one stay, so a
// keystroke costs one column.
#pragma once

#include <tsl/robin_map.h>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "runtime/chart/moves.hpp"
#include "runtime/completion/outlooks.hpp"

namespace ffddm {

/// All that ends at one position.
struct PrefixColumn {
  struct Entry {
    TermId term;
    std::uint32_t start;

    bool operator==(const Entry&) const = default;
  };

  /// The categories of the words, and the remainders that wait.
  std::vector<Entry> words;
  std::vector<Entry> items;
  OutlookId outlook{};
  /// A phrase over all the words so far can be the root of a parse.
  bool can_end = false;
  /// For dead_ends.hpp: whether a category that starts here can be part of a sentence.
  tsl::robin_map<TermId, bool> leads_on;
};

class PrefixChart {
 public:
  /// The arguments outlive this, and `outlooks` may be null. Any exception spoils the chart.
  PrefixChart(Automaton& automaton, Moves& moves, Outlooks* outlooks,
              const std::function<void()>& checkpoint);

  /// Returns a column for each position, the one before the first token included. They last until
  /// the next call.
  std::span<PrefixColumn> fill(const Lattice& lattice);

  [[nodiscard]] std::size_t bytes() const;

 private:
  struct Found {
    PrefixColumn::Entry entry;
    /// How many steps in a row made it without adding a word.
    std::uint32_t depth;
  };

  void add_column(std::vector<PrefixColumn::Entry> words);
  void use_edge(const Found& edge);
  [[nodiscard]] bool can_begin(const Move& move, std::uint32_t start) const;
  void make(Move& move, const Found& from);
  void add(TermId term, std::uint32_t start, std::uint32_t depth);

  Automaton& automaton_;
  const std::function<void()>& checkpoint_;
  Moves& moves_;
  Outlooks* outlooks_;
  std::vector<PrefixColumn> columns_;

  /// For the column that is being made.
  tsl::robin_set<std::uint64_t, PairHash> seen_;
  std::vector<Found> agenda_;
};

}  // namespace ffddm
