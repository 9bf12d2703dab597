// Takes out of a sentence each word that needs another which is not there, by the grammar's
// `words.depend`. A verb that selects `up` need not be tried in a sentence without it.
#pragma once

#include <tsl/robin_map.h>

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "runtime/chart/lexical_filter.hpp"
#include "runtime/chart/moves.hpp"

namespace ffddm {

class WordNeeds {
 public:
  /// It must not outlast the categories' numbers.
  explicit WordNeeds(BaseAutomaton& automaton);

  [[nodiscard]] bool has_any() const { return !paths_.empty(); }
  /// Strikes words from `kept`, which has a row for each arc, or is empty if all are kept so far. A
  /// word that has been struck still serves the others.
  void filter(std::span<const Arc> arcs, const Lattice& lattice, Moves& moves,
              std::vector<LexicalFilter::Kept>& kept);

  [[nodiscard]] std::size_t bytes() const { return footprint(first_sorts_) + footprint(sorts_); }

 private:
  /// Where the word's sort at each path is in `sorts_`.
  std::uint32_t inspect(TermId word);

  BaseAutomaton& automaton_;
  /// For each dependency: where a word says what it needs, and where one says what it is.
  std::vector<std::vector<std::string_view>> paths_;
  tsl::robin_map<TermId, std::uint32_t> first_sorts_;
  std::vector<std::optional<Cell>> sorts_;
};

}  // namespace ffddm
