// The graphs at rest. Each is a run of cells with its root first, in a canonical form, and is
// stored once: two values are equal exactly when their cells are. A category is a value, and so is
// a rule, as a node of any sort whose arguments are its mother and its daughters.
#pragma once

#include <array>
#include <span>

#include "runtime/graphs/graph.hpp"
#include "runtime/terms/block_table.hpp"

namespace ffddm::graphs {

class Values {
 public:
  Values() { intern(std::array{node_cell(kAnySort, 0)}, 0); }

  Value intern(std::span<const Cell> cells, Cell bits) {
    return value_cell(runs_.intern(cells).index, bits);
  }
  std::span<const Cell> operator[](Value value) const { return runs_[number_of(value)]; }

  /// The node that a cell stands for, in a value or in a workspace.
  [[nodiscard]] const Cell* node_at(const Cell* cell) const {
    cell = follow(cell);
    return is_value(*cell) ? (*this)[*cell].data() : cell;
  }
  /// The node that is an argument of another.
  [[nodiscard]] const Cell* argument(const Cell* node, std::uint32_t index) const {
    return node_at(index < width_of(*node) && !hides(*node) ? node + 1 + index : &kAnyValue);
  }

  [[nodiscard]] std::uint32_t size() const { return runs_.size(); }
  [[nodiscard]] std::size_t bytes() const { return runs_.bytes(); }

 private:
  BlockTable runs_;
};

}  // namespace ffddm::graphs
