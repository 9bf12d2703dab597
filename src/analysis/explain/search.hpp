// Finds the nearest misses: rules that would apply to adjacent phrases but for a cheap clash, and
// would then bring the sentence closest to a parse.
//
// The search is best first, in three steps of rising expense: a pair of terms is estimated, then
// forced, and then followed up at each place where the two meet.
#pragma once

#include <cstdint>
#include <vector>

#include "src/analysis/explain/costs.hpp"
#include "src/analysis/explain/cover.hpp"
#include "src/analysis/explain/open_chart.hpp"

namespace ffddm::explain {

struct NearMiss {
  /// May be kStartRule.
  RuleId rule;
  /// kNo for one that is missing. Some other daughter then has words.
  std::vector<NodeId> daughters;
  Cost cost = 0;
  /// Of the whole derivation that it would be part of.
  std::uint32_t size = 0;
  bool completes = false;
  /// Those of Forced, which tell the alternative that was forced from the others that fail.
  std::vector<SymbolId> values;
};

struct NearMisses {
  /// Best first.
  std::vector<NearMiss> misses;
  bool is_complete = true;
};

/// Spends no more than about `work`.
NearMisses find_near_misses(OpenChart& chart, MeteredAutomaton& automaton, const Cover& cover,
                            std::uint64_t work);

}  // namespace ffddm::explain
