// The constraint of a derivation (Tsuda 1993, section 3.3). After each step, the parts of it that
// the step touched go through the solver again, together with the goals that the step brought.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "runtime/solver/solver.hpp"
#include "src/console/budget.hpp"
#include "src/console/components.hpp"

namespace ffddm::query {

class Store {
  /// Goals that share no variable with any others.
  struct Bundle {
    GoalPart part;
    /// What each of the variables held when the goals were last solved.
    std::vector<Cell> cells;
    /// Set if it is not known whether they can hold.
    std::optional<RecursionLimit> undecided;
  };
  using Bundles = std::vector<std::shared_ptr<const Bundle>>;

 public:
  /// It goes with a mark of the heap.
  using State = std::shared_ptr<const Bundles>;

  Store(Solver& solver, const Components& components, Budget& budget)
      : solver_(solver), heap_(solver.heap()), components_(components), budget_(budget) {}

  [[nodiscard]] const State& state() const { return bundles_; }
  void restore(State state) { bundles_ = std::move(state); }

  /// Adds goals, and takes note of bindings. False if the constraint cannot hold. The heap is
  /// settled.
  bool update(Addresses goals) {
    return add_type_constraints(goals) && ((goals.empty() && bundles_->empty()) || resolve(goals));
  }

  /// Throws RecursionLimit unless the constraint is known to have a solution.
  void confirm() const;

  /// The terms, with what the constraint says of them. It lasts until the solver is next used.
  Block project(std::span<const Address> roots);

  /// The same for goals that are not in the store. It may bind variables.
  Block transform(std::span<const Address> roots, Addresses goals, Effort effort);

  [[nodiscard]] bool constrains(Address variable) const;

 private:
  /// Those that the last step has made due, as far as they leave a choice.
  bool add_type_constraints(Addresses& goals);
  bool resolve(Addresses& goals);
  bool add_bundles(const Addresses& goals, Bundles& bundles);
  [[nodiscard]] bool is_changed(const Bundle& bundle) const;
  [[nodiscard]] bool was_scanned(const Bundle& bundle) const;
  void begin_task();

  Solver& solver_;
  Heap& heap_;
  const Components& components_;
  Budget& budget_;
  VariableScan scan_;
  Divider divider_;
  State bundles_ = std::make_shared<const Bundles>();
};

}  // namespace ffddm::query
