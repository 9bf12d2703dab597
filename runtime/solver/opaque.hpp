#pragma once

#include <utility>
#include <vector>

#include "runtime/solver/solver.hpp"

namespace ffddm {

/// For a term that stands for something that the chart has left out.
[[noreturn]] inline void throw_needed(const Heap& heap, Term opaque) {
  std::vector<Cell> paths;
  if (const Cell path = opaque.argument(0).cell(); is_atom(path) || is_domain(path)) {
    heap.domains().append_atoms(path, paths);
  }
  throw OutputNeeded{std::move(paths)};
}

}  // namespace ffddm
