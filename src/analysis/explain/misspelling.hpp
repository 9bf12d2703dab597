// Why the lexical rules do not make a word of a known stem.
//
//   citys      the rule applies, but spells the word otherwise
//   quicklys   the rule would spell it so, but its conditions fail
#pragma once

#include <string>
#include <vector>

#include "src/analysis/explain/search.hpp"

namespace ffddm::explain {

struct Misspelling {
  /// A sentence each. None if no stem is known.
  std::vector<std::string> findings;
  /// The rules whose conditions fail, on parts that are added to the chart.
  std::vector<NearMiss> misses;
};

/// The word stands over the arc's tokens.
Misspelling find_misspelling(const std::string& word, const Arc& arc, WordFinder& words,
                             OpenChart& chart, Automaton& automaton);

}  // namespace ffddm::explain
