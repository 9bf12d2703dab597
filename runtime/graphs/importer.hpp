// Turns the grammar's clauses into values, with all the constraints of their types.
#pragma once

#include <tsl/robin_set.h>

#include <span>
#include <vector>

#include "runtime/graphs/flatness.hpp"
#include "runtime/graphs/workspace.hpp"
#include "runtime/solver/solver.hpp"

namespace ffddm::graphs {

/// Whatever makes a value throws NeedsSolver if a goal leaves a choice or waits.
class Importer {
 public:
  /// The solver ignores type constraints, and is only used to reduce goals.
  Importer(Solver& solver, Flatness& flatness, Workspace& work);

  /// For a term in the solver's heap, which is emptied. kClash if it cannot hold.
  Value category(Address term, Addresses goals);
  /// The same for a mother and its daughters.
  Value rule(const Addresses& terms, Addresses goals);
  /// What every value of a sort must be.
  Value constraints_of(SortId sort);

  /// Whether one of the rules so far takes the feature away from its mother.
  [[nodiscard]] bool is_dropped(SymbolId feature) const { return dropped_.contains(feature); }

 private:
  /// What is in the workspace for some terms.
  struct Copy {
    /// A node whose arguments are the terms, and one that has all that their goals hold besides.
    Place roots = 0;
    Place all = 0;
    /// A mother that has dropped features, and the structure that it was made from.
    Place mother = 0;
    Place whole_mother = 0;
  };

  Value import(std::span<const Address> terms, Addresses goals, bool is_rule);
  /// False if the goals fail. With `has_own`, the first term gets no constraints.
  bool copy_terms(std::span<const Address> terms, Addresses goals, bool has_own, Copy& copy);
  void copy_others(Copy& copy);
  void find_dropped(Address mother);
  Place add_tuple(std::span<const Place> places);
  Place copy_term(Address at, SymbolId feature);
  Place copy_structure(Address at);
  Value constraints_of(TypeId type);
  Value solve(TypeId type);

  Solver& solver_;
  Heap& heap_;
  const Program& program_;
  Flatness& flatness_;
  Workspace& work_;
  SortTable& sorts_;
  /// By type: its own constraint or kNo, and all that it has.
  std::vector<PredicateId> own_;
  std::vector<Value> by_type_;
  std::vector<Value> by_sort_;
  tsl::robin_set<SymbolId> dropped_;

  // For the terms at hand, by their addresses.
  CellNotes places_;
  /// For a term: the feature that it was first met under; then also that it was met again.
  CellNotes first_features_;
  CellNotes repeated_;
  /// For the variable that is a sort: the structure that has it.
  CellNotes owners_;
  Address exempt_ = 0;
  Address twin_ = 0;
};

}  // namespace ffddm::graphs
