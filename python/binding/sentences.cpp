#include "python/binding/sentences.hpp"

#include <chrono>
#include <utility>

#include "runtime/base/watch.hpp"

namespace ffddm::python {
namespace {

constexpr std::size_t kSentencesAhead = 256;

}  // namespace

Sentences::Sentences(Grammar grammar, const GenerateOptions& options)
    : limits_(options.limits), thread_(&Sentences::generate, this, std::move(grammar), options) {}

Sentences::~Sentences() {
  {
    const std::lock_guard lock(mutex_);
    is_unwanted_ = true;
  }
  changed_.notify_all();
  thread_.join();
}

std::optional<std::string> Sentences::next() {
  constexpr std::chrono::milliseconds kWait(20);
  return within(limits_, "finding a sentence", [&]() -> std::optional<std::string> {
    std::unique_lock lock(mutex_);
    while (!changed_.wait_for(lock, kWait, [&] { return !ready_.empty() || is_finished_; })) {
      lock.unlock();
      Watch::check();
      lock.lock();
    }
    if (ready_.empty()) {
      if (failure_) {
        std::rethrow_exception(failure_);
      }
      return std::nullopt;
    }
    std::string sentence = std::move(ready_.front());
    ready_.pop_front();
    if (ready_.empty()) {
      changed_.notify_all();
    }
    return sentence;
  });
}

void Sentences::generate(const Grammar& grammar, GenerateOptions options) noexcept {
  std::exception_ptr failure;
  try {
    options.limits.timeout_seconds = 0;
    // A search goes on only while the reader has nothing to read.
    options.limits.interrupted = [this] {
      std::unique_lock lock(mutex_);
      changed_.wait(lock, [&] { return ready_.empty() || is_unwanted_; });
      return is_unwanted_;
    };
    generate_sentences(
        grammar, [this](std::string_view sentence) { return offer(sentence); }, options);
  } catch (...) {
    failure = std::current_exception();
  }
  const std::lock_guard lock(mutex_);
  failure_ = failure;
  is_finished_ = true;
  changed_.notify_all();
}

bool Sentences::offer(std::string_view sentence) {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] { return ready_.size() < kSentencesAhead || is_unwanted_; });
  ready_.emplace_back(sentence);
  changed_.notify_all();
  return !is_unwanted_;
}

}  // namespace ffddm::python
