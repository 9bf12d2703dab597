// How much time and memory a call may take. docs/limits.md has the limits that are fixed.
#pragma once

#include <cstddef>
#include <functional>

namespace ffddm {

struct Limits {
  /// By the clock on the wall. No limit when 0.
  double timeout_seconds = 0;
  /// For the tables of the work at hand, such as a chart; the grammar does not count.
  std::size_t max_memory_bytes = std::size_t{2048} << 20;
  /// If set, it is asked often, on the calling thread. True ends the work as a limit does.
  std::function<bool()> interrupted;
};

}  // namespace ffddm
