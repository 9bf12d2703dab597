// For the quick check, a type stands for one fixed type without subtypes below it. Two types unify
// only if they have such a leaf in common, and a type has far fewer leaves than subtypes.
#pragma once

#include <vector>

#include "runtime/program/program.hpp"

namespace ffddm {

class Leaves {
 public:
  explicit Leaves(const Program& program);

  /// Any cell but the atom of a type with subtypes stands for itself.
  [[nodiscard]] Cell of(Cell cell) const {
    return is_atom(cell) && raw(symbol_of(cell)) < by_symbol_.size()
               ? by_symbol_[raw(symbol_of(cell))]
               : cell;
  }

 private:
  std::vector<Cell> by_symbol_;
};

}  // namespace ffddm
