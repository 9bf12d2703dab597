// The chart of generation (Shieber 1988; Kay 1996). It takes the parser's own steps, left to right,
// but an edge has a part of the meaning where the parser's has a span. Edges with equal terms and
// parts are packed. A rule begins only once something waits for a phrase that it can begin.
//
// A word whose meaning is no part of the whole is a *stray*, such as the subject of "it rains".
// Trying all of them everywhere would be slow. So a *probe* first goes on without the daughter, and
// strays are let in at that place only if the probe ends in a phrase that has dropped it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "runtime/terms/pair_map.hpp"
#include "src/analysis/realize/guide.hpp"
#include "src/analysis/realize/wordings.hpp"

namespace ffddm::realize {

/// What a chart has found.
struct Harvest {
  Wordings wordings;
  /// False if the chart ran out of steps.
  bool is_complete = true;
  std::uint64_t steps = 0;
  /// If it has only the sentences with so many words without meaning, and few stops.
  std::optional<std::uint32_t> most_empty_words;
  /// Some rule has been seen to drop a daughter.
  bool drops = false;
  /// Some of the sentences have a stray, or a pattern's sample.
  bool has_stray = false;
  bool has_sample = false;
  /// If there is no sentence: why not.
  std::string gap;
};

struct ChartBounds {
  std::uint64_t steps;
  std::size_t bytes;
  /// Rules that go on making new terms with no more of the meaning are taken to have no end.
  std::uint32_t height = 1000;
};

/// Throws LimitError, and what the guide's automaton does.
Harvest fill_chart(Guide& guide, const ChartBounds& bounds);

}  // namespace ffddm::realize
