// Lists the variables of terms in a heap.
#pragma once

#include <span>

#include "runtime/terms/heap.hpp"

namespace ffddm {

class VariableScan {
 public:
  /// Each variable once, breadth first.
  Addresses of(const Heap& heap, std::span<const Address> terms) { return scan(heap, terms, true); }
  Addresses of(const Heap& heap, Address term) { return of(heap, {&term, 1}); }

  /// Those that the term certainly contains. See Term::is_wrapper.
  Addresses outside_wrappers(const Heap& heap, Address term) {
    return scan(heap, {&term, 1}, false);
  }

  /// Those that the last scan went through.
  [[nodiscard]] std::span<const Address> structures() const { return structures_; }

  /// For a variable older than the last scan: whether that found it, and at which position.
  [[nodiscard]] bool found(Address variable) const { return seen_.has(variable); }
  [[nodiscard]] std::uint32_t position(Address variable) const { return seen_.get(variable); }

 private:
  Addresses scan(const Heap& heap, std::span<const Address> terms, bool into_wrappers);

  CellNotes seen_;
  std::vector<Address> structures_;
};

}  // namespace ffddm
