// How a word can be spelt from stems. The chart decides which of the ways its features allow.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "runtime/morphology/segmenter.hpp"

namespace ffddm {

struct WordGraph {
  /// Where its stems come from. Those that are `mapped` are listed or matched, and meet tokens.
  enum class Origin { listed, matched, guessed, mapped };

  struct Stem {
    /// In the segmentation.
    std::uint32_t spelling;
    EntryId entry;
    /// For a pattern: as in AddedEntry.
    std::vector<std::string> inputs;
    std::uint32_t analysis = UINT32_MAX;
  };

  Origin origin = Origin::listed;
  Segmentation segmentation;
  std::vector<Stem> stems;
  /// The word itself, if it is written among a rule's daughters.
  SymbolId literal = kNo<SymbolId>;

  [[nodiscard]] const std::string& spelling() const { return segmentation.spellings.front(); }
};

/// Drops the spellings that no stem leads to.
void keep_reached(WordGraph& graph);

}  // namespace ffddm
