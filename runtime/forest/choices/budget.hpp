// The limits on finding one sentence's choices, or on applying constraints to it.
#pragma once

#include <cstddef>
#include <cstdint>

#include "ffddm/limits.hpp"

namespace ffddm {

/// Each function throws LimitError.
class Budget {
 public:
  explicit Budget(const Limits& limits) : max_bytes_(limits.max_memory_bytes) {}

  void spend(std::size_t steps) {
    if ((steps_ += steps) >= next_check_) {
      check();
    }
  }

  /// The bytes that the work at hand now holds.
  void hold(std::size_t bytes) const;

  /// Also asks the watch.
  void check();

  /// The steps are counted for each constraint, and the time for all.
  void reset_steps() { steps_ = next_check_ = 0; }

 private:
  std::size_t max_bytes_;
  std::uint64_t steps_ = 0;
  std::uint64_t next_check_ = 0;
};

}  // namespace ffddm
