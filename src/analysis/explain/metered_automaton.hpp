// The parser's automaton as an explanation uses it. No two rules share a place, so that a remainder
// tells its rule; `defstart` is one more rule, with one daughter; and all work is counted, so that
// the search stops at the same point on every machine.
#pragma once

#include <cstdint>
#include <vector>

#include "runtime/chart/automaton.hpp"

namespace ffddm::explain {

inline constexpr RuleId kStartRule{UINT32_MAX - 1};

class MeteredAutomaton {
 public:
  /// `attempts` counts the explanations of this sentence that were begun, with this one.
  MeteredAutomaton(const Grammar::Data& grammar, Reach& reach, std::uint32_t attempts);

  /// For what needs no counting of its own.
  Automaton* operator->() { return &automaton_; }
  Automaton& operator*() { return automaton_; }

  /// Before its first daughter. kNo for kStartRule if the grammar has no `defstart`.
  TermId rule(RuleId rule) { return rule == kStartRule ? start_ : automaton_.rule(rule); }
  TermId advance(TermId remainder, TermId category);
  /// As if the next daughter had been just what the remainder asks for.
  TermId skip(TermId remainder);
  /// Whether it can be the root, or a daughter of some rule that is not lexical.
  bool can_be_used(TermId category);

  [[nodiscard]] bool is_category(TermId term) const { return automaton_.dot(term) == kNo<DotId>; }
  /// Whether a category, or a remainder's next daughter, is a word written in a rule.
  [[nodiscard]] bool is_literal(TermId term) const {
    return automaton_.signature(term).kind() == Signature::kLiteral;
  }
  [[nodiscard]] RuleId rule_of(TermId remainder) const {
    return rules_[raw(automaton_.dot(remainder))];
  }
  /// How many daughters it has had.
  [[nodiscard]] std::uint32_t position_of(TermId remainder) const;

  /// Grows with the time and the memory spent.
  [[nodiscard]] std::uint64_t work() const;
  void spend(std::uint64_t work) { spent_ += work; }
  /// Whether there is time to begin again, so as to keep a value that only a forced term looks
  /// into.
  [[nodiscard]] bool may_start_again() const;

 private:
  /// Adds a place before each daughter, and returns the first.
  DotId add_dots(RuleId rule, std::uint32_t daughters);

  Dots dots_;
  /// By place.
  std::vector<RuleId> rules_;
  Automaton automaton_;
  TermId start_ = kNo<TermId>;
  std::uint64_t spent_ = 0;
  std::uint32_t attempts_;
};

}  // namespace ffddm::explain
