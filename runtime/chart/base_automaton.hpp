// The grammar as a lazily built automaton over constrained terms.
//
// A *category* is the constrained term of a finished phrase. A *remainder* is what is left of a
// rule after some daughters: the mother and the daughters to come, with the constraint projected on
// them. Both are interned, so the chart handles only their numbers. Applying a remainder to a
// category is done once, and then remembered across spans and sentences.
//
// The terms are the solver's (automaton.hpp), or graphs if they never have goals
// (graph_automaton.hpp). Here is what the chart needs of either.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "ffddm/error.hpp"
#include "runtime/forest/forest.hpp"
#include "runtime/lcgr/grammar_data.hpp"
#include "runtime/program/additions.hpp"
#include "runtime/terms/heap.hpp"
#include "runtime/terms/pair_map.hpp"

namespace ffddm {

class Solver;

/// A category or a remainder. kNo stands for failure.
enum class TermId : std::uint32_t {};

/// In a cache: not worked out yet.
inline constexpr TermId kNotYet{UINT32_MAX - 1};

/// Rules that add no word go on making new terms.
class EndlessGrowth : public LimitError {
 public:
  using LimitError::LimitError;
};

class BaseAutomaton {
 public:
  /// The same on every machine.
  struct Work {
    std::uint64_t unifications = 0;
    /// The goals that were projected, and the cells of the results.
    std::uint64_t goals = 0;
    std::uint64_t cells = 0;
  };

  BaseAutomaton(const BaseAutomaton&) = delete;
  BaseAutomaton& operator=(const BaseAutomaton&) = delete;
  virtual ~BaseAutomaton() = default;

  /// The inputs of one of the program's own patterns are left open.
  virtual TermId entry(EntryId entry) = 0;
  virtual TermId entry(const AddedEntry& entry) = 0;
  virtual TermId literal(SymbolId word) = 0;
  /// What a lexical rule makes of an entry, or of what another has made.
  virtual TermId apply_lexical(RuleId lexical_rule, TermId word) = 0;
  /// The category that a finished word has in the chart.
  virtual TermId as_phrase(TermId word) { return word; }
  /// The remainder before a rule's first daughter; a category if it has no daughters.
  virtual TermId rule(RuleId rule) = 0;

  /// What a remainder becomes when the category is its next daughter. A result that is a remainder
  /// may turn out to fit nothing.
  TermId advance(TermId remainder, TermId category) {
    const auto known = transitions_.find(pair_key(raw(remainder), raw(category)));
    return known != transitions_.end() ? known->second : add_transition(remainder, category);
  }
  /// As `advance`, for a caller that keeps the result itself.
  virtual TermId apply(TermId remainder, TermId category) = 0;

  /// Puts a word that `entry` or `apply_lexical` has made on the heap of `solver()`, and appends
  /// its goals.
  virtual Address load_word(TermId word, Addresses& goals) = 0;
  /// The types or atoms that such a word has at a path, as a cell of that heap. kUnbound if they
  /// are left open there or on the way, and nothing if a type on the way lacks the next feature.
  virtual std::optional<Cell> sort_at(TermId word, std::span<const std::string_view> path) = 0;
  /// It may be ignoring type constraints.
  [[nodiscard]] virtual Solver& solver() = 0;

  /// Whether a category can be the root of a parse. If the start asks for a label, equal terms with
  /// and without that label are two categories.
  bool accepts(TermId category);

  /// A term made by `depth` steps that added no word. It is returned as it is, unless it would keep
  /// a cycle of rules from closing. Throws EndlessGrowth if the steps seem to have no end.
  TermId after_wordless_steps(TermId term, std::uint32_t depth);
  /// The same for a term whose link in a forest has this left side. A limit names its rule.
  TermId after_wordless_steps(TermId term, std::uint32_t depth, const Forest& forest, Piece left);
  /// The part of that which lets a cycle close.
  TermId projected_after(std::uint32_t depth, TermId term);
  /// From now on a term fails if it took more wordless steps, so a chart lacks some phrases.
  void cut_after(std::uint32_t steps) { max_wordless_steps_ = steps; }

  // The quick check.

  /// Of a category, or of a remainder's next daughter.
  [[nodiscard]] virtual const Signature& signature(TermId term) const = 0;
  /// Appends the rules whose first daughter the category may be.
  virtual void list_opened_rules(TermId category, std::vector<RuleId>& rules) = 0;
  /// The remainders that wait in a chart are numbered from 0 in the order in which they are added.
  virtual void clear_waiting() = 0;
  virtual void add_waiting(TermId remainder) = 0;
  /// Writes the numbers of those whose next daughter the category may be, and returns their end.
  virtual std::uint32_t* sift(Range waiting, TermId category, std::uint32_t* passed) = 0;

  /// kNo for a category.
  [[nodiscard]] DotId dot(TermId term) const { return terms_[raw(term)].dot; }
  /// Whether the term is for phrases or entries that the start refuses, whatever their features.
  [[nodiscard]] bool is_barred(TermId term) const { return terms_[raw(term)].is_barred; }
  /// For a remainder: the first rule that came to it.
  [[nodiscard]] RuleId rule_of(TermId term) const { return terms_[raw(term)].rule; }
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(terms_.size()); }

  [[nodiscard]] const Grammar::Data& grammar() const { return grammar_; }
  [[nodiscard]] const Work& work() const { return work_; }
  [[nodiscard]] virtual std::size_t bytes() const;

 protected:
  struct TermRecord {
    DotId dot;
    RuleId rule;
    bool is_barred;
    std::optional<bool> is_accepted;
  };

  explicit BaseAutomaton(const Grammar::Data& grammar);

  TermId add_record(const TermRecord& record) {
    terms_.push_back(record);
    return TermId{size() - 1};
  }
  /// Returns the records that there were.
  std::vector<TermRecord> forget_terms();
  Work& work_done() { return work_; }

  [[nodiscard]] bool bars(RuleId rule) const { return bars(grammar_.program.rules[rule].label); }
  [[nodiscard]] bool bars(EntryId entry) const {
    return needs_rule_ || bars(grammar_.program.entries[entry].label);
  }
  [[nodiscard]] bool bars(const AddedEntry& entry) const {
    return entry.base != kNo<EntryId> ? bars(entry.base) : needs_rule_ || bars(entry.label);
  }

 private:
  /// For a category that is not barred.
  virtual bool fits_start(TermId category) = 0;
  /// With no constraint but that on its own variables.
  virtual TermId projected(TermId term) { return term; }
  /// Whether a category has more than so many cells.
  virtual bool is_larger(TermId category, std::size_t cells) = 0;

  TermId add_transition(TermId remainder, TermId category);
  [[nodiscard]] bool bars(SymbolId label) const {
    return start_label_ && *start_label_ != grammar_.program.name(label);
  }

  const Grammar::Data& grammar_;
  std::optional<std::string_view> start_label_;
  /// An entry alone is no sentence.
  bool needs_rule_;
  std::uint32_t max_wordless_steps_ = UINT32_MAX;
  std::vector<TermRecord> terms_;
  PairMap<TermId> transitions_;
  Work work_;
};

}  // namespace ffddm
