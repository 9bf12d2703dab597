#include "runtime/network/propagation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "runtime/network/limits.hpp"

namespace ffddm {

using network::Table;

std::optional<std::size_t> Network::State::find(const std::vector<Table::Axis>& axes) const {
  const auto tables_on = [&](const Table::Axis& axis) { return points_[axis.point].tables.size(); };
  for (const std::size_t index : points_[std::ranges::min(axes, {}, tables_on).point].tables) {
    if (std::ranges::equal(table(index).axes(), axes, {}, &Table::Axis::point,
                           &Table::Axis::point)) {
      return index;
    }
  }
  return std::nullopt;
}

void Network::State::charge(std::size_t cells) {
  if (cells > network::kMaxNetworkCells - cells_) {
    throw LimitError(
        fmt::format("the network needs more than {} cells", network::kMaxNetworkCells));
  }
  cells_ += cells;
}

void Network::State::add_point(std::size_t size) {
  if (size > network::kMaxTableCells) {
    throw LimitError(
        fmt::format("a choice point has more than {} values", network::kMaxTableCells));
  }
  charge(size);
  points_.push_back({std::vector<bool>(size, true), size});
  consistent_ = consistent_ && size > 0;
}

void Network::State::add_table(Table table) {
  const std::size_t index = find(table.axes()).value_or(tables_.size());
  if (index == tables_.size()) {
    charge(table.size());
    tables_.emplace_back();
    for (const Table::Axis& axis : table.axes()) {
      points_[axis.point].tables.push_back(index);
    }
  }
  for (const Table::Axis& axis : table.axes()) {
    for (std::size_t value = 0; value < axis.size; ++value) {
      if (table.support(axis, value) == 0) {
        remove(axis.point, value);
      }
    }
  }
  tables_[index] = std::make_shared<Table>(std::move(table));
  propagate();
}

void Network::State::remove(std::size_t point, std::size_t value) {
  if (points_[point].has[value]) {
    points_[point].has[value] = false;
    removed_.emplace_back(point, value);
    if (--points_[point].left == 0) {
      consistent_ = false;
    }
  }
}

void Network::State::propagate() {
  const auto unsupported = [&](std::size_t point, std::size_t value) { remove(point, value); };
  while (consistent_ && !removed_.empty()) {
    const auto [point, value] = removed_.back();
    removed_.pop_back();
    for (const std::size_t index : points_[point].tables) {
      std::shared_ptr<Table>& table = tables_[index];
      const Table::Axis axis = table->axis_of(point);
      if (table->support(axis, value) == 0) {
        continue;
      }
      if (table.use_count() > 1) {
        table = std::make_shared<Table>(*table);
      }
      table->for_each_cell(axis, value,
                           [&](std::size_t cell) { table->forbid(cell, unsupported); });
    }
  }
  removed_.clear();
}

}  // namespace ffddm
