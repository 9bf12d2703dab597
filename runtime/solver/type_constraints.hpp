// Keeps every value within the constraints of its types.
//
// A structure whose mark is set (see terms/sorts.hpp) has had the constraints of its sort: they are
// in its arguments, or among the goals beside it. New goals are due in three cases.
//
//   a structure without a mark        all the constraints of its sort
//   two structures have been unified  those of their meet that neither had
//   a watch sees its sort narrowed    those that the narrower sort adds
//
// A mother that has dropped features no longer meets the constraints that it had. So once its sort
// is narrowed it gets them all again, just as if it had met a new structure of that sort.
//
// A sort has the constraints that all its types share. If it has several most general types, and
// they add others, one more goal says that the value is of one of them. So a subtype's constraint
// waits until the value must be of that subtype, and a recursive type is never unrolled.
//
// Factoring takes a sort out of its structure, and a goal on the sort alone may narrow it unseen. A
// *watch* is a waiting goal on the whole structure, which stands beside such a goal.
//
// Most constraints leave no choice. All those of a type are then solved once, with those of the
// values inside it, and a structure that has had none is unified with that *prototype*.
#pragma once

#include <tsl/robin_map.h>

#include <deque>
#include <span>
#include <string_view>
#include <vector>

#include "runtime/program/solved_types.hpp"
#include "runtime/program/type_system.hpp"
#include "runtime/solver/database.hpp"
#include "runtime/terms/packer.hpp"
#include "runtime/terms/variables.hpp"

namespace ffddm {

class TypeConstraints {
 public:
  /// The constraints that some types share, in order of id.
  using Predicates = std::vector<PredicateId>;

  /// Whether each goal must be one of the grammar's own constraints.
  enum class Goals { solved, as_written };

  TypeConstraints(Heap& heap, Database& database);

  /// Adds the goals that are due, and drops the watches that have nothing more to see. True if it
  /// added any. The goals that list a sort's types must have been reduced.
  bool wake(Addresses& goals, Goals kind = Goals::solved);
  /// Adds a watch for each structure within `terms` whose sort is an argument of one of the goals.
  void watch(std::span<const Address> terms, Addresses& goals);

  /// For an atom or domain cell.
  const Predicates& of(Cell sort) { return needs_of(sort).shared; }
  /// For a type with constraints: a predicate whose one fact is its prototype, or without any if
  /// they clash. kNo if they leave a choice, or are too large. It is in prototypes.cpp.
  PredicateId prototype(TypeId type);
  /// Those that it has so far. It takes the heap's domains, so the solver is of no further use.
  SolvedTypes take_prototypes();
  /// The type of the last constraint that `wake` added.
  [[nodiscard]] std::string_view last_type() const;

 private:
  struct Needs {
    Predicates shared;
    /// Its most general type, if it has just one.
    TypeId top = kNo<TypeId>;
    /// Its most general types, if they add to what is shared.
    std::vector<Cell> cases;
    /// The predicate with a clause for each of them, and that of a watch; kNo until needed.
    PredicateId by_cases = kNo<PredicateId>;
    PredicateId watch = kNo<PredicateId>;
    /// Whether some of its types has more constraints than are shared.
    std::optional<bool> may_grow;
    std::optional<bool> may_have_dropped;
  };
  /// A structure, and a sort whose constraints it has had, or kUnbound.
  struct Claim {
    Address structure;
    bool is_of_watch;
    Cell sort;
  };

  enum class Outcome { holds, fails, undecided };

  PredicateId solve_prototype(TypeId type);
  /// Reduces goals and the constraints that they bring on, for as long as each has one clause.
  Outcome reduce_plainly(Addresses goals);
  Needs& needs_of(Cell sort);
  const Predicates& of_type(TypeId type);
  bool may_grow(Cell sort);
  /// Whether a structure of this sort may be the mother of a rule with `:without`.
  bool may_have_dropped(Cell sort);
  [[nodiscard]] std::vector<Cell> find_dropping_sorts() const;
  PredicateId by_cases(Cell header, Cell sort);
  PredicateId watch_for(Cell sort);

  /// Fills `claims_`, and takes the watches that have seen a change out of `goals`.
  void collect_claims(Addresses& goals);
  /// The claims are all those about one structure, with a watch's first.
  void add_goals(std::span<const Claim> claims, Addresses& goals, Goals kind);
  void drop_idle_watches(Addresses& goals);
  /// Notes in `seen_` the goals' arguments that may be sorts in need of a watch. A normal goal has
  /// had the constraints of each sort that it offers, which is enough if none can gain more.
  void note_arguments(const Addresses& goals);

  [[nodiscard]] Address sort_of(Address structure) const {
    return heap_.resolve(heap_.resolve(structure) + 1 + kSortArgument);
  }
  Cell watched_sort(Address goal) { return database_[heap_.goal(goal).predicate()].watched_sort; }

  Heap& heap_;
  Database& database_;
  TypeSystem types_;
  /// By type: its own constraint or kNo, and once they are worked out, all that it has.
  std::vector<PredicateId> own_;
  std::vector<std::optional<Predicates>> inherited_;
  tsl::robin_map<Cell, Needs*> by_sort_;
  std::deque<Needs> needs_;
  /// Those of the mothers of rules with `:without`, once they are needed. kUnbound is any.
  std::optional<std::vector<Cell>> dropping_sorts_;
  /// By type, once it has been asked for.
  std::vector<std::optional<PredicateId>> prototypes_;
  std::size_t prototype_cells_ = 0;
  std::uint32_t prototype_depth_ = 0;
  Packer packer_;
  PredicateId last_ = kNo<PredicateId>;

  std::vector<Claim> claims_;
  Predicates due_;
  CellNotes seen_;
  VariableScan scan_;
};

}  // namespace ffddm
