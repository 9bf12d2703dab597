// Keeps a call within its time, and lets its caller interrupt it.
//
// The watch belongs to the thread, so a loop at any depth can ask it. Many searches catch a
// LimitError and settle for less, which must never follow from a timeout. So the watch throws
// something else, and that becomes a LimitError only where the call began.
#pragma once

#include <chrono>
#include <stdexcept>
#include <string_view>

#include "ffddm/error.hpp"
#include "ffddm/limits.hpp"

namespace ffddm {

inline constexpr std::string_view kOutOfMemory = "the system has no more memory";

class Watch {
 public:
  class Stopped : public std::runtime_error {
   public:
    using std::runtime_error::runtime_error;
  };

  /// Takes the place of the thread's watch while it lives. `work` is a subject: "parsing".
  Watch(const Limits& limits, std::string_view work);
  Watch(const Watch&) = delete;
  Watch& operator=(const Watch&) = delete;
  ~Watch();

  /// Throws Stopped if the thread has a watch, and that says to stop.
  static void check();

 private:
  const Limits& limits_;
  std::string_view work_;
  std::chrono::steady_clock::time_point started_;
  const Watch* outer_;
};

/// Returns what `function` does. Throws LimitError if it runs out of time or is interrupted.
template <typename Function>
auto within(const Limits& limits, std::string_view work, const Function& function) {
  const Watch watch(limits, work);
  try {
    return function();
  } catch (const Watch::Stopped& stopped) {
    throw LimitError(stopped.what());
  }
}

}  // namespace ffddm
