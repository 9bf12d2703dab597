#include "runtime/terms/sparse.hpp"

#include <algorithm>
#include <bit>

#include "runtime/terms/quad.hpp"

namespace ffddm {
namespace {

constexpr std::size_t kCellsPerMask = 32;

constexpr std::size_t masks_for(std::size_t cells) {
  return (cells + kCellsPerMask - 1) / kCellsPerMask;
}

Cell mask_of(std::span<const Cell> cells) {
  Cell mask = 0;
  if (cells.size() < kCellsPerMask) {
    for (std::size_t i = 0; i < cells.size(); ++i) {
      mask |= (cells[i] != kUnbound ? 1U : 0U) << i;
    }
    return mask;
  }
  Quad bits{};
#pragma GCC unroll 8
  for (std::uint32_t i = 0; i < kCellsPerMask; i += kQuadCells) {
    bits |= std::bit_cast<Quad>(load_quad(&cells[i]) != 0) & (Quad{1, 2, 4, 8} << i);
  }
  return bits[0] | bits[1] | bits[2] | bits[3];
}

}  // namespace

std::span<const Cell> to_sparse(Block block, BlockCells& room) {
  const std::span<const Cell> cells = block.cells();
  const std::size_t masks = masks_for(cells.size());
  room.resize(std::max(room.size(), 1 + masks + cells.size()));
  room[0] = static_cast<Cell>(cells.size());
  Cell* out = &room[1 + masks];
  for (std::size_t i = 0; i < masks; ++i) {
    const std::span<const Cell> rest = cells.subspan(i * kCellsPerMask);
    for (Cell mask = room[1 + i] = mask_of(rest); mask != 0; mask &= mask - 1) {
      *out++ = rest[static_cast<std::size_t>(std::countr_zero(mask))];
    }
  }
  return {room.data(), out};
}

Block from_sparse(std::span<const Cell> sparse, BlockCells& room) {
  const std::size_t size = sparse[0];
  const std::size_t masks = masks_for(size);
  room.resize(std::max(room.size(), size));
  std::fill_n(room.begin(), size, kUnbound);
  const Cell* next = &sparse[1 + masks];
  for (std::size_t i = 0; i < masks; ++i) {
    Cell* const out = &room[i * kCellsPerMask];
    for (Cell mask = sparse[1 + i]; mask != 0; mask &= mask - 1) {
      out[std::countr_zero(mask)] = *next++;
    }
  }
  return Block({room.data(), size});
}

}  // namespace ffddm
