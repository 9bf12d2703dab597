// Constraint projection (Nakano 1991, figure 1). To project goals on some terms is to find a
// constraint on just the variables of those terms that allows the same values for them.
//
//   p(X, Y), q(Y, Z), p(A, B), r(A), r(C)   projected on X and C   is   c0(X), r(C)
//
// The result is *normal*: its goals are on distinct variables, and each of them has a solution, so
// the whole has one. Only goals that wait (see differences.hpp) stay as they were. `project`
// divides the goals into independent parts. `normalize` unfolds one goal of a part, projects what
// is left for each clause, and makes a predicate of the results. A part with no variable of
// interest is only tested for a solution, which is the paper's `satisfiable`.
//
// Beyond the paper: goals that are tied are first simplified alone (see factoring.hpp), every
// normalization is remembered, and recursion is folded (see folding.hpp).
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "ffddm/error.hpp"
#include "runtime/solver/activation.hpp"
#include "runtime/solver/bounds.hpp"
#include "runtime/solver/database.hpp"
#include "runtime/solver/division.hpp"
#include "runtime/solver/factoring.hpp"
#include "runtime/solver/folding.hpp"
#include "runtime/solver/reducer.hpp"

namespace ffddm {

/// How far a projection goes. The result always allows exactly the right values, but parts that are
/// left as they were may have no solution.
enum class Effort {
  /// Goals that depend on each other are left until more is known.
  each_goal,
  /// Only the parts with recursive goals are left.
  no_recursion,
  /// Calls of recursive macros are left as written, unless they have finitely many readings.
  finite,
  /// Every part is shown to have a solution, except recursion that does not fold within the bounds.
  full,
  /// Every part becomes one goal on distinct variables: the modular form of cu-Prolog. Recursion
  /// that does not fold is a RecursionLimit.
  modular,
};

/// The variables that a result constrains.
enum class Keep {
  /// Those of the terms asked for: constraint projection.
  roots,
  /// Every variable tied to them as well: constraint unification (Nakano 1991, section 3), in which
  /// `project` is the paper's `modularize` and `normalize` its `integrate`.
  all,
};

/// A recursive macro did not fold within the bounds.
class RecursionLimit : public LimitError {
 public:
  explicit RecursionLimit(std::string_view macro);

  [[nodiscard]] std::string_view macro() const { return macro_; }

 private:
  std::string macro_;
};

/// Thrown when an outcome depends on a value that was left out of the chart (see chart/reach.hpp).
struct OutputNeeded {
  /// Where it stood, as atoms: at one of these paths. None if that is not known.
  std::vector<Cell> paths;
  /// Where the others stood that were met in the same step.
  std::vector<Cell> other_paths;
  /// The rule that was being applied, if that is known.
  RuleId rule = kNo<RuleId>;
  /// Instead of all that: the value at the path has grown too deep to be kept on a guess.
  bool has_grown = false;
};

class Solver {
 public:
  /// With tests or overrides every reading is preserved: one that another includes may fare better.
  Solver(const Program& program, Preserve preserve);
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;

  Heap& heap() { return heap_; }
  Packer& packer() { return packer_; }
  Database& database() { return database_; }
  Reducer& reducer() { return reducer_; }
  Factoring& factoring() { return factoring_; }

  /// Appends fresh arguments for a predicate, and the goals that make it hold of them.
  void call(PredicateId predicate, Addresses& arguments, Addresses& goals);

  /// Empty if the goals cannot hold. The block lasts until the solver is next used. Both this and
  /// `satisfiable` bind variables and use up `goals`. They throw LimitError and OutputNeeded.
  Block project(std::span<const Address> roots, Addresses& goals, Effort effort,
                Keep keep = Keep::roots);

  bool satisfiable(Addresses& goals);

  /// Starts a new piece of work, such as a sentence. `checkpoint` is called now and then during a
  /// long search, and may throw.
  void begin_task(std::function<void()> checkpoint = {});
  /// Before a unification: large terms on the heap bring the checkpoint nearer.
  void weigh_terms() {
    if (heap_.size() > bounds::kCellsOfUsualTerms) {
      count_steps(heap_.size() - bounds::kCellsOfUsualTerms);
    }
  }

  /// From now on the steps are reported to `observer`, which outlives the solver.
  void observe(Observer& observer) {
    observer_ = &observer;
    reducer_.observe(observer);
  }

  [[nodiscard]] std::size_t bytes() const;

 private:
  /// A part of a constraint together with the variables that it is projected on.
  struct Problem {
    enum class State : std::uint8_t { unsolved, open, solved, endless };

    State state = State::unsolved;
    /// While it is open: its place in `open_`.
    std::uint32_t place = 0;
    /// Once it is solved: values for the variables and normal goals on them, or empty.
    Block answer;
    /// Set if some part of the answer rests on a value that was left out.
    std::optional<LeftOut> needed_output;
  };

  /// A problem that is being normalized, or whose answer rests on one that is.
  struct OpenProblem {
    std::uint32_t problem;
    FoldedPredicate folded;
  };

  /// The state of one search from a recursive goal.
  struct Recursion {
    PredicateId predicate = kNo<PredicateId>;
    std::size_t max_cells = 0;
    std::uint64_t last_step = 0;
    /// It began within a search from finite goals.
    bool is_unforeseen = false;
  };

  /// What to go back to when a branch of a search is given up.
  struct Snapshot {
    std::size_t open_problems = 0;
    std::uint32_t lowest_folded = UINT32_MAX;
    std::uint32_t depth = 0;
  };

  // Projection, in solver.cpp. What returns false or an empty block has found that the goals cannot
  // hold, and leaves the heap for its caller to undo.

  /// Resets the search, which an exception may have left anywhere.
  void start(Keep keep);
  /// Throws OutputNeeded if a success rests on a value that was left out.
  void confirm() const;
  /// `project` within a search that has been started.
  Block project_goals(std::span<const Address> roots, Addresses& goals, Effort effort);
  /// Afterwards each goal is normal by itself, or recursive, unless `are_projected_at_once`.
  bool simplify_each(Addresses& goals);
  bool are_projected_at_once(const Addresses& goals);
  /// Only for Preserve::values, as a repeated goal may add readings.
  void drop_repeated(Addresses& goals);
  /// Appends the part's projection on `kept` to `out`. The part shares no variable with another.
  bool project_part(const GoalPart& part, const Addresses& kept, Effort effort, Addresses& out);
  /// The same for a part with a recursive goal, outside any normalization.
  bool project_recursive(const GoalPart& part, const Addresses& kept, Effort effort,
                         Addresses& out);
  /// The same for a part of differences alone.
  bool project_waiting(Addresses goals, const Addresses& kept, Effort effort, Addresses& out);
  /// Binds `kept` to the roots of the answer for the goals `solved`, and appends its goals to
  /// `out`.
  bool apply(Block answer, std::span<const Address> solved, const Addresses& kept, Addresses& out);
  /// Sorts the goals, so that equal constraints give equal blocks more often.
  Block pack_in_order(std::span<const Address> roots, Addresses& goals);
  /// The recursive macro behind the first goal that has one, or kNo.
  PredicateId first_recursive(const Addresses& goals);
  bool has_recursion(const Addresses& goals) { return first_recursive(goals) != kNo<PredicateId>; }
  bool all_wait(const Addresses& goals);

  // Normalization, in normalize.cpp. It binds none of its caller's variables, and an answer lasts
  // as long as the solver.

  /// The answer for goals that are finite, or that lie within a recursive search.
  Block normalize(const Addresses& kept, const Addresses& goals);
  Block solve_finite(std::uint32_t problem);
  /// Starts a recursive search; none may be under way. Throws RecursionLimit.
  Block normalize_recursive(const Addresses& kept, const Addresses& goals);
  /// The place in `problems_`, which is the same for goals that differ only in their variables.
  std::uint32_t find_problem(const Addresses& kept, const Addresses& goals);
  /// The remembered answer, a folded call if the problem is open, or else a new answer.
  Block solve(std::uint32_t problem);
  /// The problem stays open afterwards if it folded into one that was opened before it.
  Block solve_new(std::uint32_t problem);
  Factoring::Rows unfold_problem(std::uint32_t problem, std::optional<LeftOut>& needed_output);
  /// Adds to waiting goals one with a clause for each case of a variable that they depend on.
  void add_split(const Addresses& head, Addresses& goals);
  /// Bounds a search that type constraints have made recursive, though its goals were finite.
  void begin_recursion(Block problem);
  /// For a place in `open_`. The call's predicate has no clauses until its group is closed.
  Block folded_answer(std::uint32_t place);
  /// The answer must be kept in the database already.
  void record_answer(std::uint32_t problem, Block answer,
                     const std::optional<LeftOut>& needed_output);
  /// Answers the open problems from this place on, which fold into none before it.
  void close_group(std::uint32_t first);
  /// Makes the open problems from this place on unsolved again.
  void abandon_from(std::size_t place);
  /// Calls the checkpoint when it is due.
  void count_steps(std::size_t steps);
  /// The same, and throws when the search or the projection has used up its steps.
  void spend(std::size_t steps);
  /// Calls the checkpoint as if that much more were held.
  void reserve(std::size_t bytes);
  /// Keeps the answers that were found since the snapshot.
  void restore(const Snapshot& snapshot);
  /// Throws if a new problem is too large or too deep.
  void check_size(Block problem);
  [[noreturn]] void stop_recursion(PredicateId predicate);

  Preserve preserve_;
  Heap heap_;
  Packer packer_;
  Database database_;
  Reducer reducer_;
  Factoring factoring_;
  Activation activation_;
  Divider divider_;
  VariableScan scan_;
  CellNotes seen_;

  BlockTable problem_keys_;
  std::vector<Problem> problems_;
  std::vector<OpenProblem> open_;
  /// By domain: the predicate that `add_split` made for it.
  tsl::robin_map<Cell, PredicateId> splits_;
  /// The lowest place in `open_` that the current problem has folded into.
  std::uint32_t lowest_folded_ = UINT32_MAX;

  Keep keep_ = Keep::roots;
  std::size_t fuel_ = 0;
  /// Reduction stopped for lack of fuel. Such goals cannot wait: they would grow at every step.
  bool ran_dry_ = false;
  std::uint32_t depth_ = 0;
  Recursion recursion_;
  std::uint64_t steps_ = 0;
  std::uint64_t last_step_ = 0;
  std::uint64_t next_checkpoint_ = 0;
  /// Steps of this task that went on recursion that did not fold.
  std::uint64_t wasted_steps_ = 0;
  std::size_t reserved_bytes_ = 0;
  std::function<void()> checkpoint_;
  Observer* observer_ = nullptr;
};

}  // namespace ffddm
