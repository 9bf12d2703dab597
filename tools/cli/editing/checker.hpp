// Keeps the problems of some grammars and suites up to date. Each has at most one job at a time: a
// stale one is stopped, and the next starts when it has ended. It is for one thread.
#pragma once

#include <chrono>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "tools/cli/editing/grammars.hpp"
#include "tools/cli/editing/hover.hpp"
#include "tools/cli/editing/job.hpp"

namespace ffddm::editing {

using Clock = std::chrono::steady_clock;

/// A grammar, or a suite with its grammar.
struct Subject {
  Roots roots;
  /// Empty for the grammar itself, so that a grammar is ordered before its suites.
  Path suite;

  bool operator<(const Subject& other) const {
    return roots != other.roots ? roots < other.roots : suite < other.suite;
  }
};

class Checker {
 public:
  /// `wake` is called on any thread, when `update` has something to do.
  Checker(Files& files, std::function<void()> wake) : files_(files), wake_(std::move(wake)) {}

  /// Forgets all others. A suite's grammar is checked too.
  void want(std::set<Subject> subjects);
  /// Stops the jobs whose files have changed. False if there are none.
  bool notice_changes();
  /// Starts jobs, and takes their findings. Returns when it should be called again at the latest.
  Clock::time_point update();

  /// Whether its problems are those of the files as they stand, though there may be more to come.
  [[nodiscard]] bool is_current(const Subject& subject) const;
  /// Whether compiling the files as they stand has succeeded or failed.
  [[nodiscard]] bool is_settled(const Roots& roots) const;
  [[nodiscard]] Compiled compiled(const Roots& roots) const;
  /// By file. They last until the next call of `want` or `update`.
  [[nodiscard]] std::map<Path, std::vector<const Problem*>> problems() const;

 private:
  struct State {
    std::unique_ptr<Job> job;
    Clock::time_point started;
    /// Early findings, which are shown only if the last ones are slow to come.
    std::optional<Findings> held;
    std::vector<Problem> problems;
    bool is_current = false;
    bool is_settled = false;
    Compiled compiled;
  };

  void stop(const Subject& subject);
  void start(const Subject& subject, State& state);
  void show(State& state);

  Files& files_;
  std::function<void()> wake_;
  std::map<Subject, State> states_;
  /// Stopped, and no longer wanted.
  std::vector<std::unique_ptr<Job>> ending_;
};

}  // namespace ffddm::editing
