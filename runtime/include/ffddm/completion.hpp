// What can come after the beginning of a sentence. docs/completion.md says how exact it is.
//
//   for (const std::string& word : parser.complete("the dogs").words) { ... }
#pragma once

#include <string>
#include <vector>

#include "ffddm/parser.hpp"

namespace ffddm {

struct Completion {
  /// A `deftoken`.
  struct Pattern {
    std::string pattern;
    std::string label;
    /// It is only for tokens that have no other analysis.
    bool is_guess = false;

    bool operator==(const Pattern&) const = default;
  };

  /// A word that can take the place of the text at the prefix's end.
  struct Ending {
    std::string word;
    std::string typed;
  };

  /// These three take the last word as finished. The words are sorted by their bytes, and spelt as
  /// in the grammar. Of a word of several tokens that has been begun, only the rest is given.
  std::vector<std::string> words;
  std::vector<Pattern> patterns;
  bool can_end = false;

  /// These take it as half typed. None if the prefix ends in white space. Sorted likewise.
  std::vector<Ending> endings;
  /// There are endings, and the grammar has the last word only on a guess, or not at all.
  bool is_half_typed = false;

  /// Lexical rules may make further words that fit, beyond the limit on those that are spelt out.
  bool has_more = false;
  /// A half-typed word is not among them.
  std::vector<UnknownWord> unknown_words;
};

}  // namespace ffddm
