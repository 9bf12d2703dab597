// Sets of small numbers, as rows of 64-bit words.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace ffddm {

using Bits = std::span<const std::uint64_t>;
using MutableBits = std::span<std::uint64_t>;

constexpr std::uint32_t words_for(std::uint32_t bits) { return (bits + 63) / 64; }

inline bool has(Bits set, std::uint32_t member) {
  return (set[member / 64] >> member % 64 & 1) != 0;
}

inline void insert(MutableBits set, std::uint32_t member) {
  set[member / 64] |= std::uint64_t{1} << member % 64;
}

/// True if the set grew.
inline bool insert_all(MutableBits set, Bits other) {
  std::uint64_t added = 0;
  for (std::size_t i = 0; i < set.size(); ++i) {
    added |= other[i] & ~set[i];
    set[i] |= other[i];
  }
  return added != 0;
}

inline bool intersect(Bits left, Bits right) {
  for (std::size_t i = 0; i < left.size(); ++i) {
    if ((left[i] & right[i]) != 0) {
      return true;
    }
  }
  return false;
}

}  // namespace ffddm
