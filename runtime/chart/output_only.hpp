// Leaves out of the chart what no rule can reach (see reach.hpp).
//
// A value that only collects output, such as a logical form, makes every edge different, and then
// nothing packs. So in each finished category it is replaced by an *opaque* term:
//
//   before   vp(fin, np(Agr, X), see(X, with(man, telescope)))
//   after    vp(fin, np(Agr, X), opaque(Path, Id, _, X))
//
// It names its path, has a variable of its own for an identity, has [] next if it is a closed list
// (see solver/concatenation.hpp), and lists the category's variables that are in it, such as the
// open tail of a difference list, for the occurs check. An opaque term can be passed along and
// built into larger terms like any value. But if it meets another value, OutputNeeded is thrown;
// the parser then keeps the path and starts the sentence again. A parse that finishes has therefore
// never depended on what was left out, and the count is exact.
//
// Where a disjunction decides which variables are in a value, the value becomes one of its
// arguments, with an opaque term for each case. If there are too many cases, or recursion, the
// variables that may be in it are wrapped in a second opaque term, without an identity, and a cycle
// through such a wrapper is OutputNeeded too.
//
// Trees get their full values when they are solved again (see output/features/unpack.hpp).
#pragma once

#include <tsl/robin_map.h>
#include <tsl/robin_set.h>

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "runtime/chart/reach.hpp"
#include "runtime/solver/solver.hpp"
#include "runtime/terms/footprint.hpp"

namespace ffddm {

class Eraser {
 public:
  Eraser(Solver& solver, Reach& reach)
      : solver_(solver),
        heap_(solver.heap()),
        reach_(reach),
        features_(reach.types(), heap_.domains()) {}

  /// A projected category without its output. It lasts until the solver is next used.
  Block erase(Block category, Keep keep);

  /// After the paths to keep have changed.
  void forget();
  /// What it remembers.
  [[nodiscard]] std::size_t bytes() const {
    return predicates_.bytes() + footprint(erased_) + split_.bytes() + footprint(split_erased_) +
           footprint(roles_by_type_) + footprint(roles_) + reach_.bytes();
  }

 private:
  /// The path of a value, and whether it is left out there.
  enum class Role : Cell {
    /// It is no feature's value, and is kept as it is.
    none = UINT32_MAX
  };
  static Role make_role(PathId path, bool is_left_out) {
    return Role{2 * raw(path) + (is_left_out ? 1 : 0)};
  }
  static PathId path_in(Role role) { return PathId{raw(role) / 2}; }
  static bool is_left_out(Role role) { return role != Role::none && raw(role) % 2 == 1; }

  /// One for each root of a block.
  using Roles = absl::InlinedVector<Role, 14>;
  /// An argument or a root.
  struct Place {
    Address at;
    Role role;
  };

  /// The output values that a disjunction may put shown variables into, and then those variables.
  struct Cases {
    Addresses terms;
    Roles roles;
    std::uint32_t values = 0;
    /// The same terms without their output, and the goals on them.
    Block erased;
  };

  Block erase(Block block, const Roles& roles);
  /// Fills `places_` and `shown_`, which the steps below read. True if there is output to erase.
  bool survey(const Heap::Instance& copy, const Roles& roles);
  /// Goes into a structure that another path has led to already.
  void revisit(Address structure, Role role);
  /// It lasts until the next call.
  std::span<const Role> roles_in(Term structure, Role role);
  Range add_roles(Term structure, Role role);
  /// Projects what is left, with the watches that the new goals need.
  Block project(const Heap::Instance& copy, Addresses& goals);
  /// Replaces the output in the terms just surveyed, and projects them again.
  Block erase_terms(const Heap::Instance& copy, const Roles& roles);
  /// Takes the goals that the cases stand for out of `goals`. It spoils the survey if there are
  /// any.
  Cases find_cases(Addresses& goals);
  Block erase_each_case(Block block, const Roles& roles);
  Address add_opaque(const Place& place, const GoalParts& parts);
  /// Gives each goal a predicate without the output that sits in its alternatives.
  Block erase_in_goals(Block block, const Roles& roles);
  [[nodiscard]] Role role_of(Address variable) const;
  /// The cells and the roles as one key.
  static BlockCells key_of(std::span<const Cell> cells, const Roles& roles);
  /// Empty if the predicate stays as it is.
  Block erase_in_predicate(PredicateId predicate, const Roles& roles);
  Block keep_disjunction(Factoring::Rows rows);
  [[nodiscard]] bool is_output(const Place& place) const;

  Solver& solver_;
  Heap& heap_;
  Reach& reach_;
  ArgumentFeatures features_;
  /// While everything is kept, only a category larger than any before is looked at, for growth.
  std::size_t largest_ = 0;
  Keep keep_ = Keep::roots;

  /// The roles of a structure's arguments, by its own and its header or, in a hierarchy, its types.
  PairMap<Range> roles_by_type_;
  std::vector<Role> roles_;

  /// The block last surveyed: its roots, and then the arguments of the structures outside its
  /// output.
  std::vector<Place> places_;
  /// For each variable and structure outside its output, the first of the places that has it.
  CellNotes shown_;
  /// For each such structure, where its arguments are among the places.
  CellNotes arguments_at_;
  /// The structures and roles that `revisit` has had.
  tsl::robin_set<std::uint64_t, PairHash> revisited_;
  CellNotes opaque_for_;

  VariableScan scan_;
  Divider divider_;
  /// The roles of a predicate's arguments, labelled with the predicate, and what it becomes.
  BlockTable predicates_;
  std::vector<std::optional<Block>> erased_;
  /// The same for blocks that were erased case by case: their cells, followed by their roles.
  BlockTable split_;
  std::vector<Block> split_erased_;
  std::uint32_t cases_left_ = 0;
  std::uint32_t depth_ = 0;
};

}  // namespace ffddm
