// Ends a goal that runs too long, or that is interrupted.
#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <functional>
#include <utility>

#include "ffddm/error.hpp"

namespace ffddm::query {

/// Thrown to end a goal without a result.
struct Interrupted {};

/// A step is a call, or a character printed. Work on single cells counts for an eighth.
class Budget {
 public:
  Budget(std::uint64_t steps, std::function<bool()> interrupted)
      : steps_(steps), interrupted_(std::move(interrupted)) {}

  void spend(std::uint64_t steps) { spend_cells(steps * kCellsInStep); }

  void spend_cells(std::uint64_t cells) {
    cells_ += cells;
    if (cells_ / kCellsInStep > steps_) {
      throw LimitError(fmt::format("the goal took more than {} steps (--max-steps)", steps_));
    }
    if (cells_ >= next_look_) {
      next_look_ = cells_ + kCellsBetweenLooks;
      if (interrupted_()) {
        throw Interrupted();
      }
    }
  }

 private:
  static constexpr std::uint64_t kCellsInStep = 8;
  static constexpr std::uint64_t kCellsBetweenLooks = 1 << 14;

  std::uint64_t steps_;
  std::function<bool()> interrupted_;
  std::uint64_t cells_ = 0;
  std::uint64_t next_look_ = 0;
};

}  // namespace ffddm::query
