// Turns a value back into a term of the solver.
#pragma once

#include "runtime/graphs/sort_table.hpp"
#include "runtime/graphs/values.hpp"
#include "runtime/terms/heap.hpp"

namespace ffddm::graphs {

/// For a value in which nothing is opaque, and the heap that has the domains of its sorts. Its
/// structures are marked as having had their constraints.
Address add_to_heap(Value value, const Values& values, const SortTable& sorts, Heap& heap);

}  // namespace ffddm::graphs
