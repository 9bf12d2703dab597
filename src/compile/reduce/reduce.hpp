// Reduction (Nakano and Shimazu, section 4): every goal that only one clause can satisfy is
// replaced by that clause's body. Disjunctions stay as they are.
//
//   before   c0(S) :- pos(S, X), eq(X, verb), agr(S, A), not3s(A).
//   after    c0(sign(verb, A, _)) :- not3s(A).
//
// Type constraints are not written into the clauses, which would make each entry as large as all
// that its types demand. They only decide here whether a definition can hold.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "ffddm/error.hpp"
#include "runtime/program/program.hpp"
#include "src/compile/reduce/inhabitants.hpp"

namespace ffddm {

/// A limit that was reached on one clause of the input.
class ClauseLimit : public LimitError {
 public:
  ClauseLimit(const std::string& message, ClauseId clause) : LimitError(message), clause_(clause) {}

  [[nodiscard]] ClauseId clause() const { return clause_; }

 private:
  ClauseId clause_;
};

struct Reduction {
  Program program;
  /// The clauses of the input that can never hold, in order. They are not in `program`, and
  /// neither are the rules and entries that they defined.
  std::vector<ClauseId> impossible;
  EmptyTypes empty_types;
};

/// The `scaffolding` predicates are the translation's own (`eq`, features, types, `or`), and
/// are left out once nothing calls them. Throws ClauseLimit.
Reduction reduce(const Program& program, std::span<const PredicateId> scaffolding,
                 std::size_t max_bytes);

/// Drops the clauses that can never hold, and leaves the others as they are.
Reduction drop_impossible(const Program& program, std::size_t max_bytes);

/// Tries parts of a clause's body, to find the goals that clash.
class BodyTester {
 public:
  /// Of the program's type constraints it heeds only these, by position.
  BodyTester(const Program& program, std::span<const std::uint32_t> constraints);
  ~BodyTester();

  /// False only if these goals of the clause, by position, are sure not to hold together.
  bool can_hold(ClauseId clause, std::span<const std::uint32_t> goals);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace ffddm
