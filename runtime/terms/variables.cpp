#include "runtime/terms/variables.hpp"

namespace ffddm {

Addresses VariableScan::scan(const Heap& heap, std::span<const Address> terms, bool into_wrappers) {
  Addresses variables;
  const CellNotes::Sheet seen = seen_.reset(heap.size());
  const Cell* const cells = heap.data();
  std::uint32_t count = 0;
  structures_.clear();
  const auto meet = [&](Address at) __attribute__((always_inline)) {
    const Cell cell = follow_links(cells, at);
    if (is_atom(cell) || seen.has(at)) {
      return;
    }
    seen.set(at, count);
    if (is_header(cell)) {
      structures_.push_back(at);
    } else {
      variables.push_back(at);
      ++count;
    }
  };
  for (const Address term : terms) {
    meet(term);
  }
  for (std::size_t done = 0; done < structures_.size();) {
    Address at = structures_[done++];
    if (!into_wrappers && heap.term(at).is_wrapper()) {
      continue;
    }
    for (const Address last = at + arity_of(cells[at]); at != last;) {
      meet(++at);
    }
  }
  return variables;
}

}  // namespace ffddm
