// Applies lexical rules to a word's stems, from the stem outwards, along the spellings that lead to
// the word.
//
// A *state* is a category with the spellings that it may have got to. Each chain of rules leads to
// just one state, so a tree is counted once even if a rule has two spellings that both lead on.
// Words whose stems have the same categories and the same steps share one forest: `cats` and
// `dogs`.
#pragma once

#include <cstdint>
#include <deque>
#include <span>
#include <vector>

#include "runtime/chart/base_automaton.hpp"
#include "runtime/terms/block_table.hpp"
#include "runtime/words/word_finder.hpp"

namespace ffddm {

/// No word has a longer chain of lexical rules, beyond one for each of its spellings.
/// docs/limits.md states it.
inline constexpr std::uint32_t kMaxLexicalRules = 100;

/// Lexical rules go on making new words.
class EndlessWord : public LimitError {
 public:
  using LimitError::LimitError;
};

struct WordForest {
  struct State {
    TermId category;
    /// The first of its spellings. If that is 0, it is the whole word.
    std::uint32_t spelling;
    /// Some rule leads on from it to the whole word.
    bool leads_on = false;

    [[nodiscard]] bool is_useful() const { return spelling == 0 || leads_on; }
  };
  /// One way to make a state. The first for each state is from a stem or an earlier state.
  struct Link {
    std::uint32_t state;
    /// kNo for a stem.
    RuleId rule;
    /// The stem, or the state that is the rule's daughter.
    std::uint32_t from;
  };
  /// A rule that the spelling calls for, and whose conditions fail.
  struct Refusal {
    std::uint32_t state;
    RuleId rule;
  };

  std::vector<State> states;
  std::vector<Link> links;
  std::vector<Refusal> refusals;
};

class WordForests {
 public:
  explicit WordForests(BaseAutomaton& automaton);

  /// `added` has the entry of each stem from a pattern. Throws what the automaton does, and
  /// EndlessWord.
  std::uint32_t find(const WordGraph& word, std::span<const AddedEntry> added);
  /// The reference stays valid.
  const WordForest& operator[](std::uint32_t number) const { return forests_[number]; }

  /// As a Judge does.
  std::vector<bool> judge(const WordGraph& word, std::span<const AddedEntry> added);

  [[nodiscard]] std::size_t bytes() const;

 private:
  TermId category_of(const WordGraph::Stem& stem, const AddedEntry* added);

  BaseAutomaton& automaton_;
  /// The lexical rules that change no spelling.
  std::vector<RuleId> plain_rules_;
  /// No word has more of the others.
  std::uint32_t most_affixes_;
  BlockTable tokens_;
  /// An entry with its inputs and its tokens, and the category of each.
  BlockTable stems_;
  std::vector<TermId> categories_;
  BlockTable shapes_;
  std::deque<WordForest> forests_;
  std::size_t forest_bytes_ = 0;
  std::vector<Cell> key_;
  std::vector<Cell> shape_;
};

/// A judge with an automaton of its own, for those that have none at hand.
Judge make_judge(const Grammar::Data& grammar);

}  // namespace ffddm
