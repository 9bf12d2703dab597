// A word's place in a sentence.
#pragma once

#include <cstdint>

#include "runtime/lcgr/index/lexicon.hpp"

namespace ffddm {

/// A word that covers the tokens from `start` up to `end`.
struct Arc {
  std::uint32_t start;
  std::uint32_t end;
  WordId word;
  /// For a word from patterns: where the entries of its stems begin among the sentence's additions.
  std::uint32_t first_added = 0;
};

}  // namespace ffddm
