// Groups the entries that have the same category in the chart, without solving them all.
//
// An atom is *private* unless it names a type or stands in a clause that is not a few entries' own.
// Entries have one *shape* if they differ only in the names of their private atoms, as `cat` and
// `dog` do. Their solutions then differ only in those names too. So one entry of each shape is
// solved, to see which of the atoms are left once the output is erased: entries of that shape
// that agree on those are one class.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "runtime/solver/solver.hpp"

namespace ffddm {

struct EntryClasses {
  struct Class {
    EntryId first;
    std::uint32_t size;
  };

  std::vector<Class> classes;
  /// By entry, or UINT32_MAX for one that is in none of these.
  std::vector<std::uint32_t> class_of;
};

/// Finds no more than `max_classes`. `category_of` solves an entry on `solver`. An empty block says
/// that nothing is known of it.
EntryClasses find_entry_classes(Solver& solver, std::uint32_t max_classes,
                                const std::function<Block(EntryId)>& category_of);

}  // namespace ffddm
