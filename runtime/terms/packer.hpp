// Copies terms out of a heap into a block, in canonical form.
//
// Structures are laid out breadth first, a variable lives where it is first met, and equal
// structures are stored once. So the cells depend on the terms alone, and not on how they were
// built, and a term that doubles at each step stays small. A sorted structure loses the arguments
// that its types do not use.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "runtime/terms/block.hpp"
#include "runtime/terms/block_table.hpp"
#include "runtime/terms/heap.hpp"

namespace ffddm {

class Packer {
 public:
  /// The heap must be settled. The block lasts until the next call.
  Block pack(Heap& heap, std::span<const Address> roots, std::span<const Address> goals = {});

  /// The cells of all its blocks so far: a measure of work that is the same on every machine.
  [[nodiscard]] std::uint64_t cells_packed() const { return cells_packed_; }

 private:
  struct Copy {
    Address source;
    std::uint32_t target;
    /// It is the first to mention some variable or structure, so no earlier one can equal it.
    bool is_first;
  };

  void copy(Heap& heap, std::span<const Address> roots, std::span<const Address> goals);
  bool copy_cell(Heap& heap, Address source, std::uint32_t target);
  /// Returns whether it is the first to mention some variable or structure.
  bool copy_wide(Heap& heap, Copy structure, std::uint32_t arity);
  [[nodiscard]] bool may_have_duplicates() const;
  [[nodiscard]] bool equal(const Copy& left, const Copy& right) const;
  /// The sources of the structures that hold no variable of their own, at whatever depth.
  Addresses find_candidates();
  bool merge_duplicates(Heap& heap);

  std::vector<Cell> cells_;
  /// By cell: it is a variable or a header that only one place has, and that nothing can equal.
  std::vector<std::uint8_t> is_unique_;
  /// The cells that a second place has linked to.
  std::vector<std::uint32_t> shared_;
  std::uint32_t size_ = 0;
  std::uint64_t cells_packed_ = 0;
  std::vector<Copy> structures_;
  CellNotes notes_;
  BlockTable shapes_;
};

}  // namespace ffddm
