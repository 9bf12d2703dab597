// The automaton over graphs, for grammars whose terms are large and have no goals, as TDL's do.
//
// Most rules that begin are never finished. So a daughter that is not the last is only noted: the
// remainder is the rule with that daughter *pending*, and nothing is unified until some phrase
// passes the rule's screen for the next daughter. The remainder then gets a screen of its own.
#pragma once

#include <vector>

#include "runtime/chart/base_automaton.hpp"
#include "runtime/graphs/stepper.hpp"

namespace ffddm {

/// It throws what the stepper does, and is then spoilt.
class GraphAutomaton final : public BaseAutomaton {
 public:
  /// What lexical rules make of words, by rule and value. It lasts as long as the stepper.
  using LexicalSteps = PairMap<graphs::Value>;

  GraphAutomaton(const Grammar::Data& grammar, graphs::Stepper& stepper, graphs::Screener& screener,
                 LexicalSteps& lexical_steps, bool quick_check);

  TermId entry(EntryId entry) override;
  TermId entry(const AddedEntry& entry) override;
  TermId literal(SymbolId /*word*/) override { throw graphs::NeedsSolver(); }
  TermId apply_lexical(RuleId lexical_rule, TermId word) override;
  TermId as_phrase(TermId word) override;
  TermId rule(RuleId rule) override;
  TermId apply(TermId remainder, TermId category) override;
  Address load_word(TermId word, Addresses& /*goals*/) override {
    return stepper_.as_term(value(word));
  }
  std::optional<Cell> sort_at(TermId word, std::span<const std::string_view> path) override {
    return stepper_.sort_at(value(word), path);
  }
  [[nodiscard]] Solver& solver() override { return stepper_.solver(); }

  [[nodiscard]] const Signature& signature(TermId term) const override;
  void list_opened_rules(TermId category, std::vector<RuleId>& rules) override;
  void clear_waiting() override {
    waiting_.clear();
    fronts_.clear();
  }
  void add_waiting(TermId remainder) override {
    waiting_.push_back(remainder);
    fronts_.push_back(screen_of(remainder).front());
  }
  std::uint32_t* sift(Range waiting, TermId category, std::uint32_t* passed) override;

  /// Of a category.
  [[nodiscard]] graphs::Value value(TermId term) const { return contents_[raw(term)].value; }
  [[nodiscard]] std::size_t bytes() const override;

 private:
  using Use = graphs::Stepper::Use;

  struct Content {
    graphs::Value value;
    /// In `screens_`. A rule without a pending daughter has one for each of its next two.
    std::uint32_t screen;
    /// For a remainder with a pending daughter: that, and the remainder before it.
    TermId pending = kNo<TermId>;
    TermId before = kNo<TermId>;
    std::uint32_t uses = 0;
  };

  bool fits_start(TermId category) override;
  bool is_larger(TermId /*category*/, std::size_t /*cells*/) override { return true; }

  /// These take kClash too.
  TermId add_category(graphs::Value value, bool is_barred);
  TermId add_remainder(graphs::Value value, const TermRecord& record);
  /// Gives the use its pending daughter, and the remainder its own screen. False if it fails.
  bool join_pending(Use& use, TermId remainder);
  /// Unifies the pending daughter for good, if that can be done without learning anything.
  void settle_pending(TermId remainder);
  /// After a daughter without any pending one before it has failed.
  void learn_from(TermId remainder, TermId category);
  void learn_from_pending(TermId remainder, TermId category);

  std::uint32_t add_screen(const Cell* node, graphs::Screener::Side side);
  /// Makes it again if the screener has learnt since.
  const graphs::Screen& latest(std::uint32_t screen, const Cell* node, graphs::Screener::Side side);
  const graphs::Screen& latest_of(TermId category);
  [[nodiscard]] const graphs::Screen& screen_of(TermId term) const {
    return screens_[contents_[raw(term)].screen];
  }
  [[nodiscard]] const Cell* root_of(TermId term) const { return values_[value(term)].data(); }

  const Backbone& backbone_;
  graphs::Stepper& stepper_;
  const graphs::Values& values_;
  graphs::Screener& screener_;
  LexicalSteps& lexical_steps_;
  bool quick_check_;

  /// By term.
  std::vector<Content> contents_;
  /// By value and place.
  PairMap<TermId> terms_by_value_;
  std::vector<TermId> rules_;
  std::vector<TermId> waiting_;
  /// Those of the waiting remainders, side by side. They may be out of date.
  std::vector<graphs::Screen::Front> fronts_;
  /// The phrase rules that can hold, and their screens for the first daughter.
  std::vector<std::pair<RuleId, std::uint32_t>> phrase_rules_;
  /// The first is closed. Each has the number of bits that there were when it was made.
  GrowingArray<graphs::Screen> screens_;
  std::vector<std::uint16_t> stamps_;
};

}  // namespace ffddm
