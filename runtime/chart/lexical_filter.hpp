// Takes words out of a sentence by the grammar's `mapping.words`, once their lexical rules have
// applied. What a lexical rule has made of a word stays even if the word itself goes.
//
// An item is one way to make a whole word: a link of its forest. All that is learnt of a category
// is kept, so each is loaded once, and again only for a rule whose items all seem to fit.
#pragma once

#include <tsl/robin_map.h>

#include <cstdint>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "runtime/chart/word_forest.hpp"
#include "runtime/mapping/rule_tests.hpp"
#include "runtime/words/lattice.hpp"

namespace ffddm {

class LexicalFilter {
 public:
  /// For each link of a word's forest that makes the whole word, in order: whether it stays.
  using Kept = std::vector<bool>;

  /// It must not outlast the categories' numbers.
  explicit LexicalFilter(BaseAutomaton& automaton);

  [[nodiscard]] bool has_rules() const { return !tests_.rules().empty(); }
  /// For each of these arcs of the lattice. Throws LimitError and OutputNeeded.
  std::vector<Kept> filter(std::span<const Arc> arcs, const Lattice& lattice, WordForests& forests);

  [[nodiscard]] std::size_t bytes() const { return bytes_; }

 private:
  class Sentence;

  /// What one category has for one rule.
  struct Fitting {
    /// By item of the rule: false if its features clash.
    std::vector<bool> items;
    /// By pattern: the text that it must match, or kNo.
    std::vector<SymbolId> texts;
  };

  /// By rule.
  const std::vector<Fitting>& inspect(TermId category);
  Fitting inspect(Address category, std::uint32_t rule);
  /// For the categories of the rule's items, in their order.
  bool unify(std::uint32_t rule, const std::vector<TermId>& categories);

  BaseAutomaton& automaton_;
  Solver& solver_;
  RuleTests tests_;
  tsl::robin_map<TermId, std::vector<Fitting>> fittings_;
  std::map<std::pair<std::uint32_t, std::vector<TermId>>, bool> verdicts_;
  std::size_t bytes_ = 0;
};

}  // namespace ffddm
