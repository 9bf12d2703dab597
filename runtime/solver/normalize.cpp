// The paper's `normalize`, remembered and folded. Problems that fold into each other are found as
// strongly connected components, in Tarjan's way, and answered together.
#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "runtime/base/watch.hpp"
#include "runtime/solver/bounds.hpp"
#include "runtime/solver/solver.hpp"

namespace ffddm {

RecursionLimit::RecursionLimit(std::string_view macro)
    : LimitError(fmt::format("{} did not come to an end within the solver's bounds",
                             macro == kTypeConstraint
                                 ? "a recursive type constraint"
                                 : fmt::format("the recursive macro '{}'", macro))),
      macro_(macro) {}

std::uint32_t Solver::find_problem(const Addresses& kept, const Addresses& goals) {
  const Block key = packer_.pack(heap_, kept, goals);
  spend(key.cells().size());
  const auto [index, is_new] = problem_keys_.intern(key.cells(), raw(keep_));
  if (is_new) {
    problems_.emplace_back();
  }
  return index;
}

Block Solver::normalize(const Addresses& kept, const Addresses& goals) {
  return solve_finite(find_problem(kept, goals));
}

Block Solver::solve_finite(std::uint32_t problem) {
  const Block answer = solve(problem);
  if (depth_ == 0 && recursion_.is_unforeseen) {
    recursion_ = {};
  }
  return answer;
}

void Solver::begin_recursion(Block problem) {
  if (recursion_.predicate == kNo<PredicateId>) {
    PredicateId predicate = problem.goal(0).predicate();
    for (std::uint32_t i = 0; i < problem.goal_count(); ++i) {
      if (database_[problem.goal(i).predicate()].recursive) {
        predicate = problem.goal(i).predicate();
      }
    }
    recursion_ = {predicate, bounds::kGrowthFactor * problem.cells().size() + bounds::kGrowthSlack,
                  steps_ + bounds::kRecursionSteps, true};
  }
}

// Starts a bounded search. When only a solution is asked for, small ones are looked for first, so
// that an endless branch cannot hide them.
Block Solver::normalize_recursive(const Addresses& kept, const Addresses& goals) {
  const std::uint32_t problem = find_problem(kept, goals);
  const std::size_t cells = problem_keys_[problem].size();
  const std::size_t most = bounds::kGrowthFactor * cells + bounds::kGrowthSlack;
  const std::uint64_t first_step = steps_;
  recursion_ = {first_recursive(goals), kept.empty() ? cells + 16 : most,
                first_step + bounds::kRecursionSteps};
  while (problems_[problem].state != Problem::State::endless) {
    try {
      const Block answer = solve(problem);
      recursion_ = {};
      return answer;
    } catch (const RecursionLimit&) {
      restore({});
      if (recursion_.max_cells == most || steps_ > recursion_.last_step) {
        problems_[problem].state = Problem::State::endless;
        wasted_steps_ += steps_ - first_step;
      }
      recursion_.max_cells = std::min(most, 2 * recursion_.max_cells - cells);
    }
  }
  stop_recursion(std::exchange(recursion_, {}).predicate);
}

Block Solver::solve(std::uint32_t problem) {
  const bool is_known = problems_[problem].state == Problem::State::solved;
  const bool is_open = problems_[problem].state == Problem::State::open;
  if (observer_ != nullptr) {
    const Block key(problem_keys_[problem]);
    is_known || is_open ? observer_->fold(problem, key, depth_)
                        : observer_->define(problem, key, depth_);
  }
  if (is_open) {
    begin_recursion(Block(problem_keys_[problem]));
    lowest_folded_ = std::min(lowest_folded_, problems_[problem].place);
    return folded_answer(problems_[problem].place);
  }
  const Block answer = is_known ? problems_[problem].answer : solve_new(problem);
  heap_.need_output(problems_[problem].needed_output);
  return answer;
}

Block Solver::solve_new(std::uint32_t problem) {
  const Block key(problem_keys_[problem]);
  check_size(key);

  const auto place = static_cast<std::uint32_t>(open_.size());
  problems_[problem] = {Problem::State::open, place, {}};
  open_.push_back({problem, {kNo<PredicateId>, {}}});
  const std::uint32_t folded_before = std::exchange(lowest_folded_, UINT32_MAX);
  ++depth_;
  std::optional<LeftOut> needed_output;
  Factoring::Rows rows = unfold_problem(problem, needed_output);
  problems_[problem].needed_output = needed_output;
  --depth_;
  const std::uint32_t lowest = std::exchange(lowest_folded_, folded_before);

  if (lowest == UINT32_MAX) {
    const BlockCells answer = factoring_.disjoin(std::move(rows));
    open_.pop_back();
    record_answer(problem, answer.empty() ? Block() : database_.keep(Block(answer)), needed_output);
    return problems_[problem].answer;
  }
  const bool is_true = key.root_count() == 0 && !rows.empty() && Block(rows[0]).goal_count() == 0;
  open_[place].folded.clauses = std::move(rows);
  if (lowest < place) {
    lowest_folded_ = std::min(lowest_folded_, lowest);
    return is_true ? database_.keep(packer_.pack(heap_, {})) : folded_answer(place);
  }
  close_group(place);
  return problems_[problem].answer;
}

void Solver::check_size(Block problem) {
  bool is_recursive = false;
  for (std::uint32_t i = 0; i < problem.goal_count(); ++i) {
    is_recursive = is_recursive || database_[problem.goal(i).predicate()].recursive;
  }
  if (is_recursive) {
    begin_recursion(problem);
  }
  if (is_recursive && (problem.cells().size() > recursion_.max_cells || depth_ >= bounds::kDepth)) {
    stop_recursion(recursion_.predicate);
  }
  // Finite goals get some room of their own at the bottom of a recursion.
  if (depth_ >= bounds::kDepth + (recursion_.predicate == kNo<PredicateId> ? 0 : 100)) {
    throw LimitError(
        fmt::format("disjunctions depend on each other more than {} deep", bounds::kDepth));
  }
}

// One row for each clause of the chosen goal that the other goals allow.
Factoring::Rows Solver::unfold_problem(std::uint32_t problem,
                                       std::optional<LeftOut>& needed_output) {
  const Trial whole(heap_);
  heap_.forget_needed_output();
  const Heap::Instance copy = heap_.load(Block(problem_keys_[problem]));
  Addresses head;
  Addresses others;
  copy.append_roots(head);
  copy.append_goals(others);
  if (all_wait(others)) {
    add_split(head, others);
  }
  const auto chosen = others.begin() + static_cast<std::ptrdiff_t>(activation_.choose(others));
  const Address goal = *chosen;

  Factoring::Rows rows;
  std::optional<RecursionLimit> undecided;
  for (const Block clause : database_[heap_.goal(goal).predicate()].clauses) {
    const Trial trial(heap_);
    const Snapshot before{open_.size(), lowest_folded_, depth_};
    Addresses goals(others.begin(), chosen);
    spend(1);
    if (!reducer_.unfold(goal, clause, goals)) {
      continue;
    }
    goals.insert(goals.end(), chosen + 1, others.end());
    if (observer_ != nullptr) {
      observer_->unfold(problem, head, goals, depth_ - 1);
    }
    try {
      const Block row = project_goals(head, goals, Effort::full);
      needed_output = row && !needed_output ? heap_.needed_output() : needed_output;
      if (row && head.empty() && row.goal_count() == 0) {
        return {row.copy()};
      }
      if (row) {
        spend(rows.emplace_back(row.copy()).size());
      }
    } catch (const RecursionLimit& limit) {
      // Any one solution is enough when no variable is kept.
      if (!head.empty() || steps_ > recursion_.last_step) {
        throw;
      }
      restore(before);
      undecided = limit;
    }
  }
  if (undecided) {
    throw RecursionLimit(*undecided);
  }
  return rows;
}

void Solver::add_split(const Addresses& head, Addresses& goals) {
  Differences& differences = reducer_.differences();
  const std::optional<Address> found = differences.project(head, goals).to_split;
  const Address variable = found ? *found : heap_.add_variable();
  const auto [known, is_new] = splits_.try_emplace(heap_[variable]);
  if (is_new) {
    known.value() = database_.add();
    for (const Cell each : found ? differences.cases_of(heap_[variable]) : std::vector{kUnbound}) {
      database_.derived(known->second)
          .clauses.push_back(database_.keep(Block(BlockCells{1, 0, each})));
    }
  }
  goals.push_back(heap_.add_goal(known->second, {&variable, 1}));
}

// A call of the predicate that will hold an open problem's rows.
Block Solver::folded_answer(std::uint32_t place) {
  const Trial trial(heap_);
  const Block key(problem_keys_[open_[place].problem]);
  std::vector<Cell> cells;
  Addresses arguments;
  for (std::uint32_t i = 0; i < key.root_count(); ++i) {
    arguments.push_back(heap_.add(cells.emplace_back(key.root(i).cell())));
  }
  PredicateId& predicate = open_[place].folded.predicate;
  if (predicate == kNo<PredicateId>) {
    predicate = database_.add();
    database_.derived(predicate) = {.recursive = true,
                                    .hides_values = true,
                                    .normal_arguments = std::move(cells),
                                    .origin = recursion_.predicate,
                                    .folded = key};
  }
  const Address goal = heap_.add_goal(predicate, arguments);
  return database_.keep(packer_.pack(heap_, arguments, {&goal, 1}));
}

void Solver::record_answer(std::uint32_t problem, Block answer,
                           const std::optional<LeftOut>& needed_output) {
  problems_[problem] = {Problem::State::solved, 0, answer, needed_output};
  if (observer_ != nullptr) {
    observer_->answer(problem, answer, depth_);
  }
}

void Solver::close_group(std::uint32_t first) {
  std::vector<std::pair<std::uint32_t, Block>> promises;
  std::vector<FoldedPredicate> group;
  std::optional<LeftOut> needed_output;
  for (std::uint32_t place = first; place < open_.size(); ++place) {
    needed_output = needed_output ? needed_output : problems_[open_[place].problem].needed_output;
    promises.emplace_back(open_[place].problem, folded_answer(place));
    group.push_back(std::move(open_[place].folded));
  }
  abandon_from(first);
  define_group(group, heap_, packer_, database_);

  for (auto [problem, answer] : promises) {
    const Definition& definition = database_[answer.goal(0).predicate()];
    if (definition.clauses.empty()) {
      answer = {};
    } else if (answer.root_count() == 0) {
      answer = database_.keep(packer_.pack(heap_, {}));
    } else if (!definition.recursive) {
      const Trial trial(heap_);
      const Heap::Instance copy = heap_.load(answer);
      Addresses arguments;
      copy.append_roots(arguments);
      answer = normalize(arguments, {copy.root(copy.root_count)});
    }
    record_answer(problem, answer, needed_output);
  }
}

void Solver::abandon_from(std::size_t place) {
  for (; open_.size() > place; open_.pop_back()) {
    problems_[open_.back().problem] = {};
  }
}

void Solver::restore(const Snapshot& snapshot) {
  // Unwinding is slow beside writing a cell.
  constexpr std::size_t kStepsToUnwind = 500;
  steps_ += kStepsToUnwind;
  abandon_from(snapshot.open_problems);
  lowest_folded_ = snapshot.lowest_folded;
  depth_ = snapshot.depth;
}

void Solver::count_steps(std::size_t steps) {
  steps_ += steps;
  if (steps_ > next_checkpoint_) {
    next_checkpoint_ = steps_ + bounds::kStepsBetweenCheckpoints;
    Watch::check();
    if (checkpoint_) {
      checkpoint_();
    }
  }
}

void Solver::reserve(std::size_t bytes) {
  Watch::check();
  if (checkpoint_) {
    reserved_bytes_ = bytes;
    checkpoint_();
    reserved_bytes_ = 0;
  }
}

void Solver::spend(std::size_t steps) {
  count_steps(steps);
  if (recursion_.predicate != kNo<PredicateId> && steps_ > recursion_.last_step) {
    stop_recursion(recursion_.predicate);
  }
  if (steps_ > last_step_) {
    throw LimitError(
        fmt::format("the disjunctions of one phrase took more than {} steps", bounds::kSteps));
  }
}

void Solver::stop_recursion(PredicateId predicate) {
  throw RecursionLimit(database_.recursive_macro(predicate));
}

}  // namespace ffddm
