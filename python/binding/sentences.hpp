// The generator gives its sentences to a function, but Python asks for them one at a time. So it
// runs on a thread of its own, a little ahead of the reader.
#pragma once

#include <condition_variable>
#include <deque>
#include <exception>
#include <mutex>
#include <optional>
#include <string>
#include <thread>

#include "ffddm/generate.hpp"

namespace ffddm::python {

class Sentences {
 public:
  /// The time in `options` is for each call of `next`.
  Sentences(Grammar grammar, const GenerateOptions& options);
  Sentences(const Sentences&) = delete;
  Sentences& operator=(const Sentences&) = delete;
  ~Sentences();

  /// Nothing at the end. Throws LimitError.
  std::optional<std::string> next();

 private:
  void generate(const Grammar& grammar, GenerateOptions options) noexcept;
  bool offer(std::string_view sentence);

  Limits limits_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::string> ready_;
  bool is_finished_ = false;
  std::exception_ptr failure_;
  bool is_unwanted_ = false;
  std::thread thread_;
};

}  // namespace ffddm::python
