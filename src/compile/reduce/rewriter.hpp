// Writes a new program with the symbols and types of an old one, from clauses as a solver has them.
// Predicates get new numbers, and a variable with a domain becomes a goal again, so that the result
// is pure Horn clauses.
//
//   before   c(agr(sing, P)) with P one of {1st 2nd}
//   after    c(agr(sing, P)) :- '1st-or-2nd'(P).
#pragma once

#include <tsl/robin_map.h>

#include <string_view>
#include <vector>

#include "runtime/program/program_builder.hpp"
#include "runtime/terms/domains.hpp"

namespace ffddm {

/// Most clauses of a grammar with a large hierarchy are such facts, and need no work.
inline bool is_one_atom(Block clause) {
  return clause.cells().size() == Block::kFirstRoot + 1 && clause.root(0).is_atom();
}

class Rewriter {
 public:
  Rewriter(const Program& old, const Domains& domains);

  /// Gives an old predicate a place in the new program, as yet without clauses.
  PredicateId keep(PredicateId old);
  /// kNo if it was not kept.
  [[nodiscard]] PredicateId renamed(PredicateId old) const { return renamed_[raw(old)]; }

  /// A predicate that the old program does not have. It is named `stem` and a number.
  PredicateId add_predicate(std::string_view stem, std::uint32_t arity);

  /// This new predicate will list the atoms of a domain. For other domains one is made.
  void name_domain(Cell domain, PredicateId predicate) {
    domain_names_.try_emplace(domain, predicate);
  }

  /// The clause's goals are old predicates that were kept.
  void add_clause(PredicateId predicate, Block clause);
  /// Each takes a row of the old program, and those come in their old order.
  /// A new predicate without arguments, which holds.
  void add_fact(std::string_view name);
  void add_rule(const Rule& rule, PredicateId predicate);
  void add_entry(const Entry& entry, PredicateId predicate);

  Program finish(PredicateId start) &&;

 private:
  PredicateId predicate_for(Cell domain);

  const Program& old_;
  const Domains& domains_;
  ProgramBuilder builder_;
  std::vector<PredicateId> renamed_;
  tsl::robin_map<Cell, PredicateId> domain_names_;
  std::size_t next_number_ = 0;
};

}  // namespace ffddm
