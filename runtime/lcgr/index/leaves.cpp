#include "runtime/lcgr/index/leaves.hpp"

#include <utility>

namespace ffddm {

Leaves::Leaves(const Program& program) {
  for (const Type& type : program.types) {
    for (const TypeId parent : program.parents[type.parents]) {
      const std::uint32_t symbol = raw(program.types[parent].name);
      while (by_symbol_.size() <= symbol) {
        by_symbol_.push_back(atom_cell(static_cast<SymbolId>(by_symbol_.size())));
      }
      by_symbol_[symbol] = atom_cell(type.name);
    }
  }
  // Each has a child so far. Following those to their end also shortens the way for the next.
  for (Cell& start : by_symbol_) {
    Cell leaf = start;
    while (of(leaf) != leaf) {
      leaf = of(leaf);
    }
    for (Cell next = std::exchange(start, leaf); next != leaf;) {
      next = std::exchange(by_symbol_[raw(symbol_of(next))], leaf);
    }
  }
}

}  // namespace ffddm
