#include "runtime/base/watch.hpp"

#include <fmt/format.h>

#include <utility>

namespace ffddm {
namespace {

using Clock = std::chrono::steady_clock;

thread_local const Watch* current_watch = nullptr;

}  // namespace

Watch::Watch(const Limits& limits, std::string_view work)
    : limits_(limits),
      work_(work),
      started_(limits.timeout_seconds > 0 ? Clock::now() : Clock::time_point()),
      outer_(std::exchange(current_watch, this)) {}

Watch::~Watch() { current_watch = outer_; }

void Watch::check() {
  const Watch* watch = current_watch;
  if (watch == nullptr) {
    return;
  }
  const Limits& limits = watch->limits_;
  if (limits.timeout_seconds > 0 &&
      std::chrono::duration<double>(Clock::now() - watch->started_).count() >
          limits.timeout_seconds) {
    throw Stopped(fmt::format("{} took more than {} s", watch->work_, limits.timeout_seconds));
  }
  if (limits.interrupted && limits.interrupted()) {
    throw Stopped("interrupted");
  }
}

}  // namespace ffddm
