#include "runtime/forest/choices/budget.hpp"

#include <fmt/format.h>

#include <numeric>

#include "runtime/base/watch.hpp"

namespace ffddm {
namespace {

constexpr std::uint64_t kMaxSteps = 500'000'000;
constexpr std::uint64_t kStepsBetweenChecks = 100'000;

}  // namespace

void Budget::hold(Use use, std::size_t bytes) {
  held_[raw(use)] = bytes;
  if (std::reduce(held_.begin(), held_.end()) > max_bytes_) {
    throw LimitError(fmt::format("more than {} MB are needed", max_bytes_ >> 20));
  }
}

void Budget::check() {
  next_check_ = steps_ + kStepsBetweenChecks;
  if (steps_ > kMaxSteps) {
    throw LimitError(fmt::format("more than {} steps are needed", kMaxSteps));
  }
  Watch::check();
}

}  // namespace ffddm
