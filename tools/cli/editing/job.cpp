#include "tools/cli/editing/job.hpp"

#include <algorithm>
#include <utility>

namespace ffddm::editing {

Job::Job(Files& files, std::function<void()> wake, std::function<void(Job&)> work)
    : files_(files), wake_(std::move(wake)), thread_([this, run = std::move(work)] {
        run(*this);
        has_ended_ = true;
        wake_();
      }) {}

Job::~Job() {
  stop();
  thread_.join();
}

// Under the lock, so that `is_stale` cannot miss a file that changes while it is being read.
DocumentPtr Job::read(const Path& file) {
  const std::lock_guard lock(mutex_);
  return inputs_.emplace(file, files_.find(file))->second;
}

Limits Job::limits(double timeout_seconds) const {
  return {.timeout_seconds = timeout_seconds, .interrupted = [this] { return is_stopped(); }};
}

void Job::post(Findings findings) {
  {
    const std::lock_guard lock(mutex_);
    posted_ = std::move(findings);
  }
  wake_();
}

bool Job::is_stale() {
  const std::lock_guard lock(mutex_);
  return std::ranges::any_of(
      inputs_, [&](const auto& input) { return files_.find(input.first) != input.second; });
}

std::optional<Findings> Job::take() {
  const std::lock_guard lock(mutex_);
  return std::exchange(posted_, std::nullopt);
}

}  // namespace ffddm::editing
