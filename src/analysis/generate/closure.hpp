// Everything that a grammar can build, whatever the sentence.
//
// The automaton's terms are combined bottom-up in order of the fewest words that they cover. What
// comes out is a context-free grammar whose symbols are categories and rule remainders:
//
//   result -> remainder category        category -> word        remainder -> (a rule's beginning)
//
// It is exact: derivations meet in a term only if their constraints are the same. After level n it
// derives every phrase of up to n words. Recursive rules soon give only terms that are known, so
// for many grammars the levels run out, and the closure is then the whole grammar.
#pragma once

#include <tsl/robin_map.h>

#include <cstdint>
#include <functional>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "src/analysis/generate/forms.hpp"

namespace ffddm::generate {

class Closure {
 public:
  static constexpr std::uint32_t kUnbuilt = UINT32_MAX;

  struct Link {
    TermId remainder;
    TermId category;
  };

  struct Record {
    /// The fewest words that the term covers.
    std::uint32_t shortest = kUnbuilt;
    /// The rule of a derivation with that many; kNo for a word.
    RuleId rule = kNo<RuleId>;
    std::vector<Link> links;
    std::vector<std::string_view> words;
  };

  /// Called now and then, and may throw.
  using Checkpoint = std::function<void(const Closure&)>;

  Closure(const Grammar::Data& grammar, Reach& reach, Checkpoint checkpoint, Thinning thinning = {},
          Spelling spelling = Spelling::exact);

  /// The first level is that of no words. Throws LimitError and OutputNeeded. After a throw what
  /// was found may be read, but no level may be added.
  void add_level();
  [[nodiscard]] std::uint32_t level_count() const {
    return static_cast<std::uint32_t>(levels_.size());
  }
  /// No further level would add anything.
  [[nodiscard]] bool is_finished() const;
  /// Thinning has left something out.
  [[nodiscard]] bool has_gaps() const { return has_gaps_ || forms_.has_gaps(); }
  /// They are complete once there is a level.
  [[nodiscard]] const Forms& forms() const { return forms_; }

  /// By TermId.
  [[nodiscard]] std::span<const Record> records() const { return records_; }
  const Record& operator[](TermId term) const { return records_[raw(term)]; }
  [[nodiscard]] DotId dot(TermId term) const { return automaton_.dot(term); }
  /// The categories that can be the root of a parse.
  [[nodiscard]] const std::vector<TermId>& roots() const { return roots_; }
  /// kNo if the definition cannot hold. The rule is not lexical.
  [[nodiscard]] TermId term_of(RuleId rule) const { return rules_[raw(rule)]; }
  [[nodiscard]] TermId term_of(EntryId entry) const { return entries_[raw(entry)]; }
  /// The rule that kept giving new terms without a new word, if that ended the last level.
  [[nodiscard]] RuleId endless_rule() const {
    return endless_rule_ != kNo<RuleId> ? endless_rule_ : forms_.endless_rule();
  }

  [[nodiscard]] const Program& program() const { return automaton_.grammar().program; }
  /// The same for every run. A unit is about one quick check.
  [[nodiscard]] std::uint64_t work() const { return work_; }
  /// How often the solver has searched for so long that it reached a checkpoint.
  [[nodiscard]] std::uint64_t searches() const { return searches_; }
  [[nodiscard]] std::size_t bytes() const;

 private:
  using Terms = std::vector<TermId>;

  struct Level {
    std::map<DotId, Terms> remainders;
    /// By the daughter classes that they may fit.
    tsl::robin_map<std::uint32_t, Terms> categories;
  };

  void add_words();
  void add_word(TermId category, std::string_view word);
  void add_rules();
  void join_levels(const Level& left, const Level& right);
  void join(const Terms& remainders, const Terms& categories);
  void close_level();
  void use_category(TermId category, std::uint32_t depth);
  void use_remainder(TermId remainder, std::uint32_t depth);
  void combine_within_quota(TermId remainder, TermId category, std::uint32_t depth);
  bool combine(TermId remainder, TermId category, std::uint32_t depth);
  void add(TermId term, RuleId rule, std::uint32_t depth);
  void spend(std::uint64_t work);
  [[nodiscard]] std::size_t quota() const;

  Automaton automaton_;
  const Backbone& backbone_;
  Checkpoint checkpoint_;
  Thinning thinning_;
  Spelling spelling_;
  Forms forms_;

  std::vector<Record> records_;
  Terms rules_;
  Terms entries_;
  Terms roots_;
  /// The categories of words, by their number of tokens.
  std::map<std::uint32_t, Terms> lexical_;
  std::vector<Level> levels_;
  /// The remainders of the first level, by the class of their next daughter.
  std::vector<Terms> openers_;
  /// New terms, each with the number of steps in a row that added no word to it.
  std::vector<std::pair<TermId, std::uint32_t>> agenda_;
  /// By dot: the wordless steps tried in this level.
  std::vector<std::size_t> tried_;

  std::uint32_t last_filled_level_ = 0;
  bool has_gaps_ = false;
  RuleId endless_rule_ = kNo<RuleId>;
  std::size_t link_count_ = 0;
  std::size_t listed_count_ = 0;
  std::uint64_t work_ = 0;
  std::uint64_t searches_ = 0;
  std::uint64_t next_checkpoint_ = 0;
};

/// The tokens of a word: two for `new york`.
std::vector<std::string_view> tokens_of(std::string_view word);

}  // namespace ffddm::generate
