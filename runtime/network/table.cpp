#include "runtime/network/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "ffddm/error.hpp"
#include "runtime/network/limits.hpp"

namespace ffddm::network {

Table::Table(std::vector<Axis> axes) : axes_(std::move(axes)) {
  std::size_t cells = 1;
  std::size_t supports = 0;
  for (Axis& axis : axes_) {
    if (axis.size > kMaxTableCells / cells) {
      throw LimitError(fmt::format("a constraint on {} choice points needs more than {} cells",
                                   axes_.size(), kMaxTableCells));
    }
    axis.stride = std::exchange(cells, cells * axis.size);
    axis.first_support = std::exchange(supports, supports + axis.size);
  }
  cells_.resize(cells);
  supports_.resize(supports);
}

const Table::Axis& Table::axis_of(std::size_t point) const {
  return *std::ranges::find(axes_, point, &Axis::point);
}

void Table::allow(std::size_t cell) {
  cells_[cell] = true;
  for (const Axis& axis : axes_) {
    ++supports_[axis.first_support + axis.value_at(cell)];
  }
}

}  // namespace ffddm::network
