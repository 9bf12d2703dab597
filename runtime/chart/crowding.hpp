// Says why the edges over one span are not packed. From the top of their categories it follows the
// feature in which they differ most, for as long as that accounts for most of the difference.
#pragma once

#include <string>
#include <vector>

#include "runtime/chart/automaton.hpp"

namespace ffddm {

/// A span with many edges. Over a word or two they are the lexicon's doing, and no lack of packing.
struct Crowd {
  static constexpr std::uint32_t kFewestWords = 3;
  static constexpr std::uint32_t kFewestEdges = 100;
  static constexpr std::size_t kMostSampled = 100;

  std::uint32_t start = 0;
  std::uint32_t end = 0;
  /// 0 if there is no such span.
  std::uint32_t edges = 0;
  /// Some of their categories.
  std::vector<TermId> sample;

  /// "429 phrases over words 1 to 8 are kept apart by".
  [[nodiscard]] std::string opening() const;
};

/// "429 phrases over words 1 to 8 are kept apart by <rels list>, which rule 'r' looks at", with the
/// condition and its place if the grammar knows them.
std::string describe_crowd(const Crowd& crowd, Reach& reach, Automaton& automaton);

}  // namespace ffddm
