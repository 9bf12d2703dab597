// Solutions as they are shown, and the clauses of the new predicates that they call: c0, c1...
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "runtime/solver/solver.hpp"
#include "src/console/renderer.hpp"
#include "src/console/theory.hpp"
#include "src/console/whole_records.hpp"

namespace ffddm::query {

class Answers {
 public:
  /// `next_number` is that of the next new predicate, and is kept up to date.
  Answers(Theory& theory, Solver& solver, std::uint32_t& next_number)
      : theory_(theory),
        solver_(solver),
        records_(theory.image(), solver),
        next_number_(next_number) {}

  /// `X = a, Y = f(Z) ; c0(Z)`, which is itself a goal. There is a variable for each root.
  PrologTerm solution(Block block, std::span<const PrologTerm> variables);
  /// `X = a, Y = f(Z), c0(Z)`, which is a constraint.
  PrologTerm conjunction(Block block, std::span<const PrologTerm> variables);

  /// The clauses of the new predicates that a block leads to, but for those in `shown`, to which
  /// they are added.
  std::vector<Clause> definitions(Block block, std::set<PredicateId>& shown);

  /// The block as a clause of a predicate with this name.
  Clause clause(const std::string& name, Block block);

  /// The same as the block, in a form that can be written exactly.
  BlockCells regroup(Block block) { return records_.regroup(block); }

  /// Whether its goals are shown under a name that nothing loaded has.
  bool is_new(PredicateId predicate);
  /// Gives a new predicate its name, if it has none yet.
  std::string name_of(PredicateId predicate);

 private:
  Renderer renderer(Block block, std::string_view prefix);
  /// The equations are the body.
  Clause bindings(Block block, std::span<const PrologTerm> variables);
  PrologTerm goal(Goal goal, Renderer& renderer);
  std::vector<PrologTerm> constraint(Block block, Renderer& renderer,
                                     std::vector<PrologTerm>& equations);
  std::optional<Goal> original_call(PredicateId predicate);

  Theory& theory_;
  Solver& solver_;
  WholeRecords records_;
  std::uint32_t& next_number_;
  std::map<PredicateId, std::string> names_;
};

}  // namespace ffddm::query
