// Working without Python's global lock, and still hearing Ctrl-C.
#pragma once

#include <pybind11/pybind11.h>

#include <cstddef>
#include <exception>
#include <optional>
#include <type_traits>

#include "ffddm/limits.hpp"

namespace ffddm::python {

/// Returns what `work` does, which must not touch Python. The lock is not taken back in a
/// destructor, since at exit Python ends a daemon thread by unwinding it from that very call.
template <typename Work>
auto unlocked(const Work& work) {
  std::optional<std::invoke_result_t<Work>> result;
  std::exception_ptr failure;
  PyThreadState* const thread = PyEval_SaveThread();
  try {
    result.emplace(work());
  } catch (...) {
    failure = std::current_exception();
  }
  PyEval_RestoreThread(thread);
  if (failure) {
    std::rethrow_exception(failure);
  }
  return std::move(*result);
}

/// Notes which thread is the main one. Call it with the lock, before `run_signal_handlers`.
void find_main_thread();

/// Call it without the lock, as often as you like. On the main thread it throws what a handler
/// raises, such as KeyboardInterrupt.
void run_signal_handlers();

/// Limits under which signal handlers run.
Limits limits_of(double timeout_seconds, std::size_t max_memory_bytes);

}  // namespace ffddm::python
