#include "tools/cli/program/interruption.hpp"

#include <pthread.h>
#include <unistd.h>

#include <atomic>
#include <csignal>

#include "runtime/base/files.hpp"

namespace ffddm::interruption {
namespace {

constexpr unsigned kSecondsToFinish = 5;

/// A signal handler can reach nothing but globals.
std::atomic<int> pending = 0;
std::atomic<int> holds = 0;
std::atomic<const char*> closing_text = nullptr;
std::atomic<std::size_t> closing_size = 0;

[[noreturn]] void die(int /*alarm*/ = 0) {
  std::signal(pending, SIG_DFL);
  sigset_t all;
  sigfillset(&all);
  pthread_sigmask(SIG_UNBLOCK, &all, nullptr);
  std::raise(pending);
  _exit(128 + pending);
}

void on_signal(int signal) {
  if (pending.exchange(signal) != 0) {
    return;
  }
  std::signal(SIGALRM, die);
  alarm(kSecondsToFinish);
  if (holds == 0) {
    end_program();
  }
}

}  // namespace

void catch_signals() {
  for (const int signal : {SIGINT, SIGTERM}) {
    if (std::signal(signal, on_signal) == SIG_IGN) {
      std::signal(signal, SIG_IGN);
    }
  }
}

bool is_pending() { return pending != 0; }

void end_program() {
  write_all(STDOUT_FILENO, {closing_text, closing_size.exchange(0)});
  die();
}

void set_closing(std::string_view closing) {
  closing_size = 0;
  closing_text = closing.data();
  closing_size = closing.size();
}

Hold::Hold() { ++holds; }

Hold::~Hold() {
  if (--holds == 0 && is_pending()) {
    end_program();
  }
}

}  // namespace ffddm::interruption
