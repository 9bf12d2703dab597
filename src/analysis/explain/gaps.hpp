// The misses that need no features: a rule lacks one daughter, or finds a phrase of another
// category in its place, and the sentence would parse if it did not.
//
//   VP -> V NP   over "the dog saw"          NP is missing after "saw"
//   VP -> V NP   over "the dog saw barked"   "barked" is no NP
#pragma once

#include <cstdint>
#include <vector>

#include "src/analysis/explain/search.hpp"

namespace ffddm::explain {

/// In no order. Spends no more than about `work`.
std::vector<NearMiss> find_gaps(OpenChart& chart, MeteredAutomaton& automaton, const Cover& cover,
                                std::uint64_t work);

}  // namespace ffddm::explain
