// The limits on finding one sentence's choices, or on applying constraints to it.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "ffddm/limits.hpp"
#include "runtime/terms/cell.hpp"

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

  /// What memory is held for at one time.
  enum class Use : std::uint8_t {
    parse,
    earlier_split,
    split,
    facts,
    states,
    ranking,
    listing,
    text,
    count
  };

  /// The bytes that are now held for this use. The limit is on the sum.
  void hold(Use use, std::size_t bytes);
  /// The last split forest is about to be split again.
  void begin_split() { hold(Use::earlier_split, std::exchange(held_[raw(Use::split)], 0)); }

  /// Also asks the watch.
  void check();

  /// The steps are counted for each constraint, and the time for all.
  void reset_steps() { steps_ = next_check_ = 0; }

 private:
  std::size_t max_bytes_;
  std::array<std::size_t, raw(Use::count)> held_{};
  std::uint64_t steps_ = 0;
  std::uint64_t next_check_ = 0;
};

}  // namespace ffddm
