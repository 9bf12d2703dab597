// The lists in which terms carry what closings must remember. The solver takes them for any other
// value, so a part of one may have been factored out, or left out of the chart.
#pragma once

#include "runtime/closing/cases.hpp"
#include "runtime/solver/opaque.hpp"

namespace ffddm::closing {

/// Such a list is malformed only in a forged file.
inline void require_sound(bool is_sound) {
  if (!is_sound) {
    throw LimitError("the grammar's file has a solved step that is wrong");
  }
}

inline std::uint32_t index_in(Cell number, std::size_t count) {
  require_sound(is_number(number) && number_in(number) < count);
  return number_in(number);
}

/// The cell at a place that must have a value; kNil after a doubt.
inline Cell atom_at(Address at, Heap& heap, Cases& cases) {
  at = heap.resolve(at);
  if (is_opaque(heap[at])) {
    throw_needed(heap, heap.term(at));
  }
  return is_variable(heap[at]) && cases.doubt(at) ? kNil : heap[at];
}

/// A row ends with a variable of its own. So no two are equal, which spares the packer a search.
inline Address add_row(Heap& heap, Addresses items) {
  items.push_back(heap.add_variable());
  return heap.add_list(items);
}

/// It stops at a doubt.
inline Addresses items_of(Address list, Heap& heap, Cases& cases) {
  Addresses items;
  for (; follow_links(heap.data(), list) == header_cell(kListFunctor, 2); list += 2) {
    items.push_back(list + 1);
  }
  require_sound(atom_at(list, heap, cases) == kNil);
  return items;
}

inline Addresses items_of_row(Address row, Heap& heap, Cases& cases) {
  Addresses items = items_of(row, heap, cases);
  if (!items.empty()) {
    items.pop_back();
  }
  return items;
}

}  // namespace ffddm::closing
