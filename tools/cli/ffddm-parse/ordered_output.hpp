// Prints what the threads have to say in input order, in bounded memory.
//
// A batch's text collects in a transcript. A finished transcript is printed if its turn has come,
// and otherwise parked, to be printed by whoever finishes the one before it. One that grows large
// (a sentence may have millions of trees) waits for its turn and is then printed piece by piece.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <map>
#include <mutex>
#include <string>
#include <vector>

#include "tools/cli/ffddm-parse/tally.hpp"
#include "tools/cli/program/console.hpp"

namespace ffddm {

struct Transcript {
  /// For standard error, after `offset` bytes of the results.
  struct Message {
    std::size_t offset;
    std::string text;
  };

  std::size_t turn = 0;
  std::string results;
  std::vector<Message> messages;
  Tally tally;
  /// A signal has cut the batch short, so nothing may follow it.
  bool is_last = false;

  void tell(std::string text) { messages.push_back({results.size(), std::move(text)}); }
};

/// Thrown at a thread whose output nobody will read.
struct OutputEnded {};

class OrderedOutput {
 public:
  OrderedOutput(Console& console, bool show_progress);
  OrderedOutput(const OrderedOutput&) = delete;
  OrderedOutput& operator=(const OrderedOutput&) = delete;
  ~OrderedOutput();

  /// Prints and empties an unfinished transcript, if it has grown large. May throw OutputEnded.
  void relieve(Transcript& transcript);
  /// The same at any size, if it is its turn.
  void print_so_far(Transcript& transcript);
  /// May throw OutputEnded.
  void finish(Transcript transcript);

  /// Releases every thread, after a failure in one of them.
  void end();

  /// Of all that was printed. Not for use while threads are running.
  [[nodiscard]] const Tally& tally() const { return tally_; }

 private:
  void print(Transcript& transcript);
  void throw_if_ended() const;
  void show_progress();
  void clear_progress();

  Console& console_;
  std::mutex mutex_;
  std::condition_variable advanced_;
  std::atomic<std::size_t> turn_ = 0;
  std::atomic<bool> ended_ = false;
  std::map<std::size_t, Transcript> parked_;
  std::size_t parked_bytes_ = 0;
  Tally tally_;

  bool progress_wanted_;
  bool progress_showing_ = false;
  std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
  std::chrono::steady_clock::time_point last_progress_ = started_;
};

}  // namespace ffddm
