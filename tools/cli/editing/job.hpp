// Work in the background on some files. It is stale once a file that it has read is different.
#pragma once

#include <atomic>
#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <thread>
#include <vector>

#include "ffddm/grammar.hpp"
#include "ffddm/limits.hpp"
#include "tools/cli/editing/files.hpp"
#include "tools/cli/editing/problem.hpp"

namespace ffddm::editing {

struct Findings {
  Stage stage = Stage::finished;
  std::vector<Problem> problems;
  /// Once it has compiled.
  std::optional<Grammar> grammar;
};

class Job {
 public:
  /// `wake` is called on the job's thread, when it has posted something or has ended.
  Job(Files& files, std::function<void()> wake, std::function<void(Job&)> work);
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;
  /// Stops it, and waits.
  ~Job();

  // For the work.

  /// As Files::find.
  DocumentPtr read(const Path& file);
  /// They interrupt it once it has been stopped.
  [[nodiscard]] Limits limits(double timeout_seconds = 0) const;
  /// In the place of any that have not been taken.
  void post(Findings findings);

  // For its owner.

  [[nodiscard]] bool is_stale();
  void stop() { is_stopped_ = true; }
  [[nodiscard]] bool is_stopped() const { return is_stopped_; }
  [[nodiscard]] bool has_ended() const { return has_ended_; }
  std::optional<Findings> take();

 private:
  Files& files_;
  std::function<void()> wake_;
  std::atomic<bool> is_stopped_ = false;
  std::atomic<bool> has_ended_ = false;
  std::mutex mutex_;
  std::multimap<Path, DocumentPtr> inputs_;
  std::optional<Findings> posted_;
  std::thread thread_;
};

}  // namespace ffddm::editing
