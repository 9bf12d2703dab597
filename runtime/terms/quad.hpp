// Four cells at a time. Most arguments of a wide structure are atoms or unbound, and a loop can
// pass over those together.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

#include "runtime/terms/cell.hpp"

namespace ffddm {

using Quad = Cell __attribute__((vector_size(16)));
/// All bits are set where something is true.
using QuadTruth = std::int32_t __attribute__((vector_size(16)));

inline constexpr std::uint32_t kQuadCells = 4;
/// A narrower structure is not worth the test.
inline constexpr std::uint32_t kWideArity = 12;

inline Quad load_quad(const Cell* cells) {
  Quad quad;
  std::memcpy(&quad, cells, sizeof quad);
  return quad;
}
inline void store_quad(Cell* cells, Quad quad) { std::memcpy(cells, &quad, sizeof quad); }

inline bool is_any(QuadTruth truth) {
  const auto halves = std::bit_cast<std::array<std::uint64_t, 2>>(truth);
  return (halves[0] | halves[1]) != 0;
}

/// Where a cell is neither an atom nor unbound.
inline QuadTruth are_complex(Quad quad) { return ((quad & 3U) != raw(Tag::atom)) & (quad != 0); }

/// Passes over the fours from `at` on that have only atoms and unbound cells, and lie before `end`.
inline std::uint32_t skip_plain(const Cell* cells, std::uint32_t at, std::uint32_t end) {
  while (at + kQuadCells <= end && !is_any(are_complex(load_quad(cells + at)))) {
    at += kQuadCells;
  }
  return at;
}

}  // namespace ffddm
