// A block without its unbound cells, for storing terms whose structures are wide and mostly empty.
//
//   [number of cells] [a bit for each cell, set unless it is unbound...] [those cells...]
#pragma once

#include <span>
#include <vector>

#include "runtime/terms/block.hpp"

namespace ffddm {

/// The result lies in `room`.
std::span<const Cell> to_sparse(Block block, BlockCells& room);
Block from_sparse(std::span<const Cell> sparse, BlockCells& room);

}  // namespace ffddm
