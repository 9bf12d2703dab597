// The words of a grammar by their categories, so that a category is judged once for all its words.
//
// Lexical rules are applied forwards, breadth first, up to a limit. The categories that lie beyond
// it are still known, so it can be said when a list of words lacks some.
#pragma once

#include <tsl/robin_map.h>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/chart/automaton.hpp"
#include "runtime/morphology/speller.hpp"

namespace ffddm {

struct WordList {
  struct Class {
    TermId category;
    /// In `words`.
    std::vector<std::uint32_t> words;
    /// Those that have the category, or whose stems lexical rules can give it.
    std::vector<EntryId> patterns;
    /// It may have words that were not spelt out.
    bool is_cut = false;
  };

  /// The words whose folded spelling begins with this key (see words/folded_words.hpp).
  [[nodiscard]] std::span<const std::uint32_t> beginning_with(std::string_view key) const;

  /// Sorted, and each once.
  std::vector<std::string> words;
  std::vector<Class> classes;
  tsl::robin_map<TermId, std::size_t> class_numbers;
  /// Some class is cut, or lexical rules even make more categories than those.
  bool is_cut = false;
  bool lacks_classes = false;
  /// The most spaces in a word.
  std::size_t most_spaces = 0;
  /// The words in order of their keys, which are by word.
  std::vector<std::uint32_t> by_key;
  std::vector<std::string> keys;
  std::size_t bytes = 0;
};

class Vocabulary {
 public:
  /// The arguments outlive this.
  Vocabulary(Automaton& automaton, const Speller& speller, const std::function<void()>& checkpoint);

  /// Without the patterns that need an analyser, and without guesses unless it `guesses`.
  WordList list_all(bool guesses);
  /// Spends a smaller limit on the forms that may come to begin in one of these ways. It has no
  /// patterns.
  WordList list_towards(std::span<const std::string> beginnings);

 private:
  class Lister;

  struct Step {
    RuleId rule;
    TermId result;
    bool is_plain;
  };
  struct Stem {
    TermId category;
    std::string_view text;
  };

  /// The lexical rules whose conditions hold of a category. They last until the next call.
  const std::vector<Step>& steps_from(TermId category);

  Automaton& automaton_;
  const Program& program_;
  const Speller& speller_;
  const std::function<void()>& checkpoint_;
  std::vector<Stem> stems_;
  tsl::robin_map<TermId, std::vector<Step>> steps_;
};

}  // namespace ffddm
