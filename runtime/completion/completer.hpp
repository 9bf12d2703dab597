// Completes a text. The whole of it is split as a sentence is, for the words that follow. But its
// last letters or tokens may also be the beginning of a word. So it is cut at each place where such
// a word could start, and the words that can follow the *head* are matched against the *tail*.
//
//   he loves new y      head "he loves", tail "new y"     head "he loves new", tail "y"
//
// It has its own automaton, since what it derives from the terms must outlast the parser's cache.
#pragma once

#include <memory>
#include <string_view>

#include "ffddm/completion.hpp"

namespace ffddm {

class Completer {
 public:
  /// The grammar and the options outlive this. Tests have it `only_predict`, even where it could be
  /// exact.
  Completer(const Grammar::Data& grammar, const ParserOptions& options, bool only_predict = false);
  Completer(const Completer&) = delete;
  Completer& operator=(const Completer&) = delete;
  ~Completer();

  /// Throws LimitError. Unknown words get no suggestions, and `can_end` ignores the settings that
  /// filter words or trees.
  Completion complete(std::string_view prefix);
  /// Whether the last answer was exact, and not predicted.
  [[nodiscard]] bool has_few_categories() const;

 private:
  class State;
  const Limits& limits_;
  std::unique_ptr<State> state_;
};

}  // namespace ffddm
