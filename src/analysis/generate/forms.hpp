// The words that lexical rules make of a grammar's entries, spelt forwards.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "runtime/chart/automaton.hpp"
#include "runtime/morphology/speller.hpp"
#include "src/analysis/generate/random.hpp"

namespace ffddm::generate {

enum class Spelling {
  /// Every word is spelt out. Patterns, which cannot be, are left out.
  exact,
  /// A pattern, or a category with very many words, is taken to have every spelling. That allows
  /// all that the grammar does, and more.
  generous,
};

/// In a word's place: any spelling.
inline constexpr std::string_view kAnySpelling;

class Forms {
 public:
  /// A lexical rule whose conditions hold of a category.
  struct Step {
    RuleId rule;
    TermId result;
    /// It fits the spelling of some word of that category.
    bool applies = false;
  };

  /// Is told of each word that rules make. The text lasts as long as this does.
  using OnWord = std::function<void(TermId, std::string_view)>;

  Forms(Automaton& automaton, Spelling spelling, Thinning thinning);

  /// The text outlives this.
  void add_stem(TermId category, std::string_view text);
  /// `spend` is called for each word, and may throw. Throws LimitError and OutputNeeded.
  void apply_rules(const OnWord& on_word, const std::function<void()>& spend);

  /// Visits each category of a word with the steps from it.
  template <typename Visit>
  void for_each_category(Visit visit) const {
    for (const auto& [category, record] : categories_) {
      visit(category, record.steps);
    }
  }
  /// Thinning has left something out.
  [[nodiscard]] bool has_gaps() const { return has_gaps_; }
  /// The rule that kept making new categories or words, if that ended `apply_rules`; else kNo.
  [[nodiscard]] RuleId endless_rule() const { return endless_rule_; }
  [[nodiscard]] std::size_t bytes() const { return bytes_; }

 private:
  struct Category {
    bool has_steps = false;
    std::vector<Step> steps;
    /// Those that rules have made.
    std::unordered_set<std::string> words;
    bool has_any_spelling = false;
  };
  struct Word {
    TermId category;
    std::string_view text;
    /// How many rules have made it.
    std::uint32_t depth;
  };

  std::vector<Step>& steps_of(TermId category);
  void apply(Step& step, const Word& stem, const OnWord& on_word);
  void add(const Step& step, std::string text, std::uint32_t depth, const OnWord& on_word);
  Word take_next();

  Automaton& automaton_;
  const Program& program_;
  Speller speller_;
  Spelling spelling_;
  Thinning thinning_;
  std::map<TermId, Category> categories_;
  std::deque<Word> agenda_;
  bool has_gaps_ = false;
  RuleId endless_rule_ = kNo<RuleId>;
  std::size_t bytes_ = 0;
};

}  // namespace ffddm::generate
