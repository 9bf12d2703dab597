// Applies a grammar's rules to values.
//
// A word stays whole while lexical rules apply to it. A phrase is trimmed (see tops.hpp) and pruned
// (see pruner.hpp), so that those which no rule can tell apart are the same value.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "runtime/graphs/pruner.hpp"
#include "runtime/graphs/screen.hpp"
#include "runtime/graphs/tops.hpp"
#include "runtime/program/additions.hpp"

namespace ffddm::graphs {

/// All that is learnt about a grammar and takes little room. It outlives the values.
struct Lessons {
  Lessons(const Grammar::Data& grammar, bool leaves_out);

  TypeSystem types;
  Solver solver;
  SortTable sorts;
  Flatness flatness;
  Sites sites;
  Screener screener;
};

/// Anything here may throw NeedsSolver or LimitError, and is then spoilt. After Relearnt it is not,
/// but the phrases that it has made are out of date.
class Stepper {
 public:
  /// One use of a rule, or of what is left of one. Only one lasts at a time.
  class Use {
   public:
    Use(Stepper& stepper, Value rule);

    /// Gives it a daughter, counted from 1. After a failure it is of no further use.
    bool join(std::uint32_t daughter, Value category);
    /// What it asks of a daughter so far.
    [[nodiscard]] const Cell* asked(std::uint32_t daughter) const {
      return work_.values().argument(&work_[tuple_], daughter);
    }

    /// Whether it has looked at nothing that was left out.
    [[nodiscard]] bool is_sure() const { return work_.looks().empty(); }

    // One of these ends it. They may still find that it fails, and then give kClash or false.

    bool holds();
    Value word();
    Value phrase();
    /// The mother and the daughters after the first few.
    Value rest(std::uint32_t joined);

   private:
    Stepper& stepper_;
    Workspace& work_;
    Workspace::Scope scope_;
    Place tuple_;
  };

  Stepper(const Program& program, Lessons& lessons, bool trims);

  /// Each of these may be kClash.
  Value entry(EntryId entry);
  Value entry(const AddedEntry& entry);
  Value rule(RuleId rule);
  /// The alternatives of `defstart`, each as a rule with one daughter.
  [[nodiscard]] std::span<const Value> starts() const { return starts_; }
  Value as_phrase(Value word);
  /// As BaseAutomaton::sort_at.
  std::optional<Cell> sort_at(Value word, std::span<const std::string_view> path);
  /// Puts it on the solver's heap, which the caller empties before the next step.
  Address as_term(Value word);
  [[nodiscard]] Solver& solver() { return lessons_.solver; }

  [[nodiscard]] const Values& values() const { return work_.values(); }
  [[nodiscard]] std::size_t bytes() const;

 private:
  Value import_rule(RuleId rule);
  void import_starts();
  Value freeze_phrase(Place root);
  [[noreturn]] void start_again();

  const Program& program_;
  Lessons& lessons_;
  Workspace work_;
  Importer importer_;
  Pruner pruner_;
  Tops tops_;
  /// Lexical rules are imported when they are first needed.
  std::vector<Value> rules_;
  std::vector<Value> starts_;
  tsl::robin_map<EntryId, Value> entries_;
  std::uint32_t phrases_made_ = 0;
};

}  // namespace ffddm::graphs
