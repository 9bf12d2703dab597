// Copies a graph out of the workspace, depth first. As soon as a node is seen to share nothing with
// the rest, its cells are taken back, and it becomes a value.
#include <algorithm>
#include <utility>

#include "runtime/graphs/workspace.hpp"

namespace ffddm::graphs {
namespace {

/// In the place of a count of uses: the cell itself now has what was emitted for it.
constexpr std::uint32_t kEmitted = UINT32_MAX;

}  // namespace

Value Workspace::freeze(Place at) {
  clear_notes();
  at = resolve(at);
  if (is_value(cells_[at])) {
    return cells_[at];
  }
  notes_[at] = 1;
  count_uses(at);
  out_size_ = awaited_ = 0;
  return emit_node(at);
}

void Workspace::count_uses(Place node) {
  const Descent descent(*this);
  const Place last = node + width_of(cells_[node]);
  for (Place argument = node + 1; argument <= last; ++argument) {
    if (is_value(cells_[argument])) {
      continue;
    }
    const Place at = resolve(argument);
    point(argument, at);
    if (notes_[at]++ == 0 && is_node(cells_[at])) {
      count_uses(at);
    }
  }
}

[[gnu::always_inline]] inline Cell Workspace::emit(Place at) {
  const std::uint32_t uses = std::exchange(notes_[at], kEmitted);
  Cell cell = cells_[at];
  if (uses == kEmitted) {
    if (!is_value(cell)) {
      --awaited_;
      lowest_ = std::min(lowest_, cell >> 2);
    }
    return cell;
  }
  cell = is_value(cell) ? cell : emit_node(at);
  if (uses > 1 && (!is_value(cell) || (cell & kGroundBit) == 0)) {
    awaited_ += uses - 1;
    if (is_value(cell)) {
      hidden_ |= cell;
      out_[out_size_] = cell;
      cell = pointer_cell(0, out_size_++);
    }
  }
  return cells_[at] = cell;
}

Cell Workspace::emit_node(Place at) {
  const Descent descent(*this);
  const Cell node = cells_[at];
  std::uint32_t width = width_of(node);
  const auto says_nothing = [this](Place argument) {
    const Cell cell = cells_[argument];
    const Place target = argument + distance_of(cell);
    return is_value(cell) ? cell == kAnyValue : cells_[target] == kAnyValue && notes_[target] == 1;
  };
  while (width > 0 && says_nothing(at + width)) {
    --width;
  }
  const std::uint32_t start = std::exchange(out_size_, out_size_ + 1 + width);
  const std::uint32_t awaited = awaited_;
  const std::uint32_t lowest = std::exchange(lowest_, UINT32_MAX);
  const Cell hidden = std::exchange(hidden_, hides(node) ? kHidesBit : 0);
  std::uint32_t ground = 0;
  out_[start] = with_width(node, width);
  for (std::uint32_t i = 1; i <= width; ++i) {
    Cell cell = cells_[at + i];
    cell = is_value(cell) ? cell : emit(at + i + distance_of(cell));
    if (is_value(cell)) {
      hidden_ |= cell;
      ground += (cell & kGroundBit) / kGroundBit;
    } else {
      cell -= (start + i) << 2;
    }
    out_[start + i] = cell;
  }
  Cell result = pointer_cell(0, start);
  if (awaited_ == awaited && lowest_ > start) {
    const bool is_ground = ground == sorts_.ground_width(sort_in(node));
    result = values_.intern({&out_[start], out_size_ - start},
                            (hidden_ & kHidesBit) | (is_ground ? kGroundBit : 0));
    out_size_ = start;
  }
  lowest_ = std::min(lowest_, lowest);
  hidden_ |= hidden;
  return result;
}

}  // namespace ffddm::graphs
