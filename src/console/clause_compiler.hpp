// Turns a written clause into its two blocks.
//
//   written       p(X, X) :- X = f(Y), (q(Y) ; r(Y)) ; s(Y).
//   for machine   head p(X, X1), then X = X1, then the body as it stands, with the constraint s(Y)
//   for solver    p(f(Y), f(Y)) :- or(Y), s(Y).    or(Y) :- q(Y).    or(Y) :- r(Y).
#pragma once

#include <span>
#include <vector>

#include "runtime/terms/packer.hpp"
#include "src/console/theory.hpp"

namespace ffddm::query {

/// Its functions throw InputError.
class ClauseCompiler {
 public:
  explicit ClauseCompiler(Theory& theory) : theory_(theory), image_(theory.image_) {}

  CompiledClause for_machine(const Clause& clause);
  /// Adds the clause to `predicate`, and returns the calls in it. If one of them is an obstacle,
  /// the predicate is not fit for use.
  std::vector<SiteId> for_solver(const Clause& clause, PredicateId predicate);
  /// Whether all the equations of the body and the constraint can hold together.
  bool can_equate(const Clause& clause);

 private:
  SiteId add_site(const Key& key, Offset offset);
  Address add_call(SiteId site, std::span<const Address> arguments);
  Address body_goal(const PrologTerm& goal, TermBuilder& terms);
  Address body_chain(const PrologTerm& chain, TermBuilder& terms);

  void add_logical_clause(PredicateId predicate, std::span<const PrologTerm> head,
                          std::span<const PrologTerm> body, std::span<const PrologTerm> constraint);
  void add_condition(const PrologTerm& goal, TermBuilder& terms);
  void add_disjunction(const PrologTerm& goal, TermBuilder& terms);
  bool add_one_of(const PrologTerm& goal, TermBuilder& terms);

  Theory& theory_;
  Image& image_;
  Heap heap_;
  Packer packer_;
  const Clause* clause_ = nullptr;
  /// Those of the conditions so far.
  std::vector<SiteId> calls_;
};

}  // namespace ffddm::query
