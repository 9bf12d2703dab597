#include "runtime/program/full_arity.hpp"

#include <algorithm>
#include <vector>

namespace ffddm {

Block with_full_arity(Block clause, const Program& program, BlockCells& room) {
  const auto cells = clause.cells();
  const auto full_arity = [&](Cell header) {
    return std::max(arity_of(header), program.functors[functor_of(header)].arity);
  };
  const auto is_short = [&](Cell cell) {
    return is_header(cell) && arity_of(cell) < full_arity(cell);
  };
  if (std::ranges::none_of(cells.subspan(Block::kFirstRoot), is_short)) {
    return clause;
  }
  std::vector<std::uint32_t> moved(cells.size());
  std::uint32_t size = Block::kFirstRoot;
  std::uint32_t end_of_structure = 0;
  for (std::uint32_t at = Block::kFirstRoot; at < cells.size(); ++at) {
    if (is_header(cells[at])) {
      size = std::max(size, end_of_structure);
      end_of_structure = size + 1 + full_arity(cells[at]);
    }
    moved[at] = size++;
  }
  room.assign(std::max(size, end_of_structure), kUnbound);
  std::copy_n(cells.begin(), Block::kFirstRoot, room.begin());
  for (std::uint32_t at = Block::kFirstRoot; at < cells.size(); ++at) {
    Cell cell = cells[at];
    if (is_link(cell)) {
      cell = link_cell(moved[at], moved[at + distance_of(cell)]);
    } else if (is_header(cell)) {
      cell = header_cell(functor_of(cell), full_arity(cell));
    }
    room[moved[at]] = cell;
  }
  return Block(room);
}

}  // namespace ffddm
