// From FF-DDM to Horn clauses (Nakano and Shimazu, section 4). Nothing is expanded: a macro with
// several definitions is a predicate with several clauses, and so is each `or` and `{...}`.
//
//   before   (defword walk (sign) (<sign pos> = verb) (not3s <sign agr>))
//   after    c0(S) :- pos(S, X), eq(X, verb), agr(S, A), not3s(A).
#pragma once

#include <vector>

#include "runtime/program/program.hpp"
#include "src/compile/check/check.hpp"
#include "src/syntax/tree.hpp"

namespace ffddm::translate {

/// An equation, a macro call or an `or`, and the goals of its clause that stand for it.
struct Step {
  const syntax::Node* condition;
  Range goals;
};

/// Where a clause came from.
struct Origin {
  /// A form, or an alternative of a disjunction; null for the clauses that no user wrote.
  const syntax::Node* node = nullptr;
  /// In Translation::steps.
  Range steps;
};

/// It points into the tree.
struct Translation {
  Program program;
  /// The predicates that stand for no definition: `eq`, features, sets of atoms and disjunctions.
  std::vector<PredicateId> scaffolding;
  Table<Origin, ClauseId> origins;
  Table<Step> steps;
};

/// The tree must have passed the checks. What is too large for a clause goes into the report.
Translation translate(const syntax::Tree& tree, check::Declarations& declarations,
                      syntax::Report& report);

}  // namespace ffddm::translate
