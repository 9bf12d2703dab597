// Leaves output-only features out of the chart.
//
// A feature that only collects output, such as a logical form, makes every edge different, and then
// nothing packs. So in each finished category its value is replaced by an *opaque* term:
//
//   before   vp(fin, np(Agr, X), see(X, with(man, telescope)))
//   after    vp(fin, np(Agr, X), opaque(sem, Id, _, X))
//
// It names its feature, has a variable of its own for an identity, has [] next if it is a closed
// list (see solver/concatenation.hpp), and lists the category's variables that are in it, for the
// occurs check. An opaque term can be passed along and built into larger terms like any value. But
// if it meets another value, OutputNeeded is thrown; the parser then takes the feature off the list
// and starts the sentence again. A parse that finishes has therefore never depended on what was
// left out, and the count is exact.
//
// Where a disjunction decides which variables are in a value, the value becomes one of its
// arguments, with an opaque term for each case. If there are too many cases, or recursion, the
// variables that may be in it are wrapped in a second opaque term, without an identity, and a cycle
// through such a wrapper is OutputNeeded too.
//
// Trees get their full values when they are solved again (see forest/unpack.hpp).
#pragma once

#include <tsl/robin_map.h>
#include <tsl/robin_set.h>

#include <cstdint>
#include <span>
#include <vector>

#include "runtime/lcgr/grammar_data.hpp"
#include "runtime/program/type_system.hpp"
#include "runtime/solver/solver.hpp"
#include "runtime/terms/footprint.hpp"

namespace ffddm {

/// The features that no condition has been seen to look at.
class OutputFeatures {
 public:
  explicit OutputFeatures(const Grammar::Data& grammar);

  [[nodiscard]] bool empty() const { return features_.empty(); }
  [[nodiscard]] bool contains(SymbolId feature) const { return features_.contains(feature); }
  [[nodiscard]] const TypeSystem& types() const { return types_; }

  /// Runs `attempt` again and again, each time without the feature that it turned out to need,
  /// until it gets through. Returns what it does.
  template <typename Attempt>
  auto retry(Attempt attempt) {
    while (true) {
      try {
        return attempt();
      } catch (const OutputNeeded& needed) {
        remove(needed);
      }
    }
  }

  [[nodiscard]] bool has_lost_any() const { return features_.size() < first_guess_.size(); }
  /// Puts back all that were removed.
  void start_again() { features_ = first_guess_; }
  /// For good.
  void clear() {
    first_guess_.clear();
    start_again();
  }

 private:
  void remove(const OutputNeeded& needed);

  TypeSystem types_;
  tsl::robin_set<SymbolId> first_guess_;
  tsl::robin_set<SymbolId> features_;
};

class Eraser {
 public:
  Eraser(Solver& solver, const OutputFeatures& features)
      : solver_(solver), heap_(solver.heap()), features_(features) {}

  /// A projected category without its output. It lasts until the solver is next used.
  Block erase(Block category, Keep keep);

  /// What it remembers.
  [[nodiscard]] std::size_t bytes() const {
    return predicates_.bytes() + footprint(erased_) + split_.bytes() + footprint(split_erased_);
  }

 private:
  /// For each root of a block: the output feature that it is a value of, as an atom, or kUnbound.
  using Roles = absl::InlinedVector<Cell, 14>;

  /// An argument or a root, and the output feature that it is a value of, if any.
  struct Place {
    Address at;
    Cell feature;
  };

  /// The output values that a disjunction may put shown variables into, and then those variables.
  struct Cases {
    Addresses terms;
    Roles roles;
    std::uint32_t values = 0;
    /// The same terms without their output, and the goals on them.
    Block erased;
  };

  Block erase(Block block, const Roles& roles);
  /// Fills `places_` and `shown_`, which the steps below read. True if there is output to erase.
  bool survey(const Heap::Instance& copy, const Roles& roles);
  std::span<const Cell> roles_in(Term structure);
  /// Replaces the output in the terms just surveyed, and projects them again.
  Block erase_terms(const Heap::Instance& copy, const Roles& roles);
  /// Takes the goals that the cases stand for out of `goals`. It spoils the survey if there are
  /// any.
  Cases find_cases(Addresses& goals);
  Block erase_each_case(Block block, const Roles& roles);
  Address add_opaque(const Place& place, const GoalParts& parts);
  /// Gives each goal a predicate without the output that sits in its alternatives.
  Block erase_in_goals(Block block, const Roles& roles);
  [[nodiscard]] Roles roles_in_goal(Address goal) const;
  Block erase_in_predicate(PredicateId predicate, const Roles& roles);
  [[nodiscard]] bool is_output(const Place& place) const;

  Solver& solver_;
  Heap& heap_;
  const OutputFeatures& features_;
  Keep keep_ = Keep::roots;

  /// The roles of a structure's arguments, by its header or, in a hierarchy, by its types.
  tsl::robin_map<Cell, Range> roles_by_type_;
  std::vector<Cell> roles_;

  /// The block last surveyed: its roots, and then the arguments of the structures outside its
  /// output.
  std::vector<Place> places_;
  /// For each variable and structure outside its output, the first of the places that has it.
  CellNotes shown_;
  CellNotes opaque_for_;

  VariableScan scan_;
  Divider divider_;
  /// The roles of a predicate's arguments, labelled with the predicate, and what it becomes.
  BlockTable predicates_;
  std::vector<Block> erased_;
  /// The same for blocks that were erased case by case: their cells, followed by their roles.
  BlockTable split_;
  std::vector<Block> split_erased_;
  std::uint32_t cases_left_ = 0;
  std::uint32_t depth_ = 0;
};

}  // namespace ffddm
