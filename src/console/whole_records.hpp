// Puts records back together for showing. Where one alternative makes two records the same and
// another does not, the solver's predicate ties them slot by slot, down to their identities, which
// cannot be written.
//
//   before   {a/A | I}, {a/B | J}, c(A, I, B, J)   where   c(X, K, X, K).  c(1, _, 2, _).
//   after    R, S, d(R, S)                         where   d(R, R).  d({a/1}, {a/2}).
#pragma once

#include <map>
#include <utility>
#include <vector>

#include "runtime/solver/solver.hpp"
#include "src/console/image.hpp"

namespace ffddm::query {

class WholeRecords {
 public:
  WholeRecords(const Image& image, Solver& solver)
      : image_(image), solver_(solver), heap_(solver.heap()) {}

  /// An equivalent block in which no goal has a record's identity as an argument. The clauses of
  /// the new predicates still need the same treatment. Empty if the block cannot hold.
  BlockCells regroup(Block block);

 private:
  /// Which record and which of its slots an argument of a goal is; kNone for both if none.
  using Place = std::pair<std::uint32_t, std::uint32_t>;
  static constexpr std::uint32_t kNone = UINT32_MAX;

  bool merge_same(const Addresses& records);
  Address regroup_goal(Address goal);
  PredicateId on_records(PredicateId predicate, std::uint32_t records,
                         const std::vector<Place>& places);

  const Image& image_;
  Solver& solver_;
  Heap& heap_;
  /// The block's records, by the variable that is their identity.
  std::map<Address, Address> by_identity_;
  std::map<std::pair<PredicateId, std::vector<Place>>, PredicateId> made_;
};

}  // namespace ffddm::query
