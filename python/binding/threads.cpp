#include "python/binding/threads.hpp"

#include <pthread.h>

#include <atomic>
#include <chrono>

namespace ffddm::python {
namespace {

std::atomic<unsigned long> main_thread = 0;

}  // namespace

void find_main_thread() {
  main_thread = pybind11::module_::import("threading")
                    .attr("main_thread")()
                    .attr("ident")
                    .cast<unsigned long>();
  pthread_atfork(nullptr, nullptr, [] { main_thread = PyThread_get_thread_ident(); });
}

void run_signal_handlers() {
  // Taking the lock can mean a wait of 5 ms.
  constexpr std::chrono::milliseconds kInterval(50);
  static std::chrono::steady_clock::time_point last;
  if (PyThread_get_thread_ident() != main_thread) {
    return;
  }
  if (const auto now = std::chrono::steady_clock::now(); now - last >= kInterval) {
    last = now;
    const pybind11::gil_scoped_acquire lock;
    if (PyErr_CheckSignals() != 0) {
      throw pybind11::error_already_set();
    }
  }
}

Limits limits_of(double timeout_seconds, std::size_t max_memory_bytes) {
  return {timeout_seconds, max_memory_bytes, [] {
            run_signal_handlers();
            return false;
          }};
}

}  // namespace ffddm::python
