// One goal or command, from its clause to the lines that answer it. It has a solver to itself.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <vector>

#include "src/console/answers.hpp"
#include "src/console/host.hpp"
#include "src/console/store.hpp"
#include "src/console/trace.hpp"

namespace ffddm::query {

/// The new predicates that answers have shown. Later goals may call them.
struct Definitions {
  std::vector<Clause> clauses;
  std::uint32_t next_number = 0;
};

/// The theory must not change while it lasts.
class Inquiry {
 public:
  Inquiry(Theory& theory, Definitions& definitions, Host& host, std::uint64_t max_steps,
          bool is_traced);

  /// Shows the solutions. False if there is none.
  bool solve(const CompiledClause& goal, std::span<const PrologTerm> variables);
  /// Shows the modular form of the goal's constraint. False if it cannot hold.
  bool transform(const CompiledClause& goal, std::span<const PrologTerm> variables);
  /// Shows a grammar's predicate.
  void list(PredicateId predicate);

 private:
  void show_definitions(Block caller);
  void show(const std::string& line);

  Theory& theory_;
  Definitions& definitions_;
  Host& host_;
  Budget budget_;
  Solver solver_;
  Store store_;
  Answers answers_;
  std::optional<Trace> trace_;
  std::set<PredicateId> shown_;
};

}  // namespace ffddm::query
