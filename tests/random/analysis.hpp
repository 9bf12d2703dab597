// One tree as constraints see it: its words, with governors worked out here from the heads that the
// test chose, and its labelled spans.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "ffddm/tree.hpp"

namespace oracle {

/// What the test knows of a grammar that it wrote.
struct Marking {
  struct Rule {
    std::optional<std::size_t> head;
    /// For each daughter; empty for the rule's name.
    std::vector<std::string> relations;
  };
  struct Entry {
    std::size_t number = 0;
    /// The values that the feature `f` may have; none if it may have any.
    std::set<std::string> values;
  };

  std::map<std::string, Rule> rules;
  /// By label. Empty if the entries are not known.
  std::map<std::string, Entry> entries;
};

struct Analysis {
  struct Word {
    int position = 0;
    int last = 0;
    std::string form;
    /// Empty for a word in a rule.
    std::string label;
    int governor = 0;
    std::string relation = "root";
  };

  Analysis(const ffddm::Tree& tree, const Marking& marking);

  /// Null if none begins there.
  [[nodiscard]] const Word* word(int position) const;

  /// The whole tree, to compare.
  std::string text;
  std::map<int, Word> words;
  std::set<std::tuple<std::string, int, int>> spans;
  /// The same for rules, by their names.
  std::set<std::tuple<std::string, int, int>> rules;
  /// The rules in preorder, with `_` for each word.
  std::vector<std::string> derivation;

 private:
  /// Returns the position of the head word, or 0.
  int add(const ffddm::Tree& tree, std::size_t index, const Marking& marking);
};

}  // namespace oracle
