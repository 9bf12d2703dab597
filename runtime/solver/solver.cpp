// The paper's `project`. Its `normalize` is in normalize.cpp.
#include "runtime/solver/solver.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace ffddm {

Solver::Solver(const Program& program, Preserve preserve)
    : preserve_(program.closings ? Preserve::readings : preserve),
      database_(program, heap_.domains()),
      reducer_(heap_, database_),
      factoring_(heap_, packer_, database_, preserve_,
                 [this](std::size_t bytes) { reserve(bytes); }),
      activation_(heap_, database_) {}

void Solver::call(PredicateId predicate, Addresses& arguments, Addresses& goals) {
  const Program& program = database_.program();
  const Predicate& record = program.predicates[predicate];
  if (record.clauses.count == 1) {
    const Heap::Instance copy = heap_.load(program.clause(ClauseId{record.clauses.first}));
    copy.append_roots(arguments);
    copy.append_goals(goals);
    return;
  }
  for (std::uint32_t i = 0; i < record.arity; ++i) {
    arguments.push_back(heap_.add_variable());
  }
  goals.push_back(heap_.add_goal(predicate, std::span(arguments).last(record.arity)));
}

void Solver::begin_task(std::function<void()> checkpoint) {
  checkpoint_ = std::move(checkpoint);
  wasted_steps_ = 0;
}

void Solver::start(Keep keep) {
  restore({});
  recursion_ = {};
  ran_dry_ = false;
  reserved_bytes_ = 0;
  keep_ = keep;
  fuel_ = bounds::fuel(heap_.size());
  last_step_ = steps_ + bounds::kSteps;
}

Block Solver::project(std::span<const Address> roots, Addresses& goals, Effort effort, Keep keep) {
  Block result;
  if (!goals.empty() || reducer_.constraints() != nullptr) {
    start(keep);
    result = project_goals(roots, goals, effort);
  } else if (heap_.settle()) {
    result = packer_.pack(heap_, roots);
  }
  if (result) {
    confirm();
  }
  return result;
}

void Solver::confirm() const {
  if (!heap_.needed_output()) {
    return;
  }
  // Factoring can make the path of an opaque term one of several.
  const auto append = [&](LeftOut value, std::vector<Cell>& paths) {
    if (is_atom(value.path) || is_domain(value.path)) {
      heap_.domains().append_atoms(value.path, paths);
    }
  };
  OutputNeeded needed;
  append(*heap_.needed_output(), needed.paths);
  for (const LeftOut value : heap_.met_output()) {
    append(value, needed.other_paths);
  }
  throw OutputNeeded(std::move(needed));
}

bool Solver::satisfiable(Addresses& goals) {
  start(Keep::roots);
  if (!simplify_each(goals)) {
    return false;
  }
  // One part that fails settles the matter, even if another is undecided.
  const GoalParts parts = divider_.divide(heap_, goals);
  std::optional<RecursionLimit> undecided;
  for (const GoalPart& part : parts) {
    try {
      Addresses none;
      if (!(has_recursion(part.goals) ? static_cast<bool>(normalize_recursive({}, part.goals))
            : all_wait(part.goals)    ? project_waiting(part.goals, {}, Effort::full, none)
                                      : static_cast<bool>(normalize({}, part.goals)))) {
        return false;
      }
    } catch (const RecursionLimit& limit) {
      undecided = limit;
    }
  }
  confirm();
  if (undecided) {
    throw RecursionLimit(*undecided);
  }
  return true;
}

Block Solver::project_goals(std::span<const Address> roots, Addresses& goals, Effort effort) {
  if (!simplify_each(goals)) {
    return {};
  }
  if (goals.empty()) {
    return packer_.pack(heap_, roots);
  }
  if (depth_ == 0 && preserve_ == Preserve::values) {
    drop_repeated(goals);
  }
  const GoalParts parts = divider_.divide(heap_, goals);
  scan_.of(heap_, roots);
  absl::InlinedVector<Addresses, 4> wanted;
  for (const GoalPart& part : parts) {
    remove_if(wanted.emplace_back(part.variables),
              [&](Address variable) { return !scan_.found(variable); });
  }
  goals.clear();
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const bool keep_all = keep_ == Keep::all && !wanted[i].empty();
    if (!project_part(parts[i], keep_all ? parts[i].variables : wanted[i], effort, goals)) {
      return {};
    }
  }
  return pack_in_order(roots, goals);
}

// Reduces, and normalizes each finite goal alone, until neither tells anything new.
bool Solver::simplify_each(Addresses& goals) {
  std::size_t fuel = fuel_;
  for (bool again = true; again;) {
    if (!reducer_.reduce(goals, fuel)) {
      return false;
    }
    if (are_projected_at_once(goals)) {
      break;
    }
    again = false;
    Addresses simplified;
    for (const Address goal : goals) {
      const Definition& definition = database_[heap_.goal(goal).predicate()];
      if (definition.recursive || definition.waits || database_.is_normal(heap_, goal)) {
        simplified.push_back(goal);
        continue;
      }
      const Addresses variables = scan_.of(heap_, goal);
      const std::uint32_t problem = find_problem(variables, {goal});
      const Block answer = solve_finite(problem);
      // A type constraint has led back to the goal. The answer is then a promise, which is good
      // only as a last word on a whole part.
      if (problems_[problem].state == Problem::State::open) {
        simplified.push_back(goal);
        continue;
      }
      if (!apply(answer, {&goal, 1}, variables, simplified)) {
        return false;
      }
      again = true;
    }
    goals.assign(simplified.begin(), simplified.end());
  }
  ran_dry_ = ran_dry_ || (depth_ == 0 && fuel == 0);
  return true;
}

// A finite goal that is a part by itself needs no step before its projection. That may change
// the order of a predicate's arguments, which readings show.
bool Solver::are_projected_at_once(const Addresses& goals) {
  constexpr std::size_t kFewGoals = 4;
  if (preserve_ == Preserve::readings) {
    return false;
  }
  bool are_normal = true;
  for (const Address goal : goals) {
    const Definition& definition = database_[heap_.goal(goal).predicate()];
    if (definition.recursive || definition.waits) {
      return false;
    }
    are_normal = are_normal && (goals.size() == 1 || database_.is_normal(heap_, goal));
  }
  return are_normal ||
         (goals.size() <= kFewGoals && divider_.divide(heap_, goals).size() == goals.size());
}

// Packing merges equal structures, and a goal is one.
void Solver::drop_repeated(Addresses& goals) {
  if (goals.size() > 1) {
    packer_.pack(heap_, {}, goals);
    seen_.reset(heap_.size());
    remove_if(goals, [&](Address goal) {
      const bool is_repeated = seen_.has(heap_.resolve(goal));
      seen_.set(heap_.resolve(goal), 0);
      return is_repeated && !database_[heap_.goal(goal).predicate()].hides_values;
    });
  }
}

bool Solver::project_part(const GoalPart& part, const Addresses& kept, Effort effort,
                          Addresses& out) {
  const bool is_single = part.goals.size() == 1;
  if (is_single && database_.is_normal(heap_, part.goals.front())) {
    if (kept.empty()) {
      return true;
    }
    if (kept.size() == part.variables.size()) {
      out.push_back(part.goals.front());
      return true;
    }
  }
  if (all_wait(part.goals)) {
    return project_waiting(part.goals, kept, effort, out);
  }
  const bool is_finite = !has_recursion(part.goals);
  if (is_finite ? effort == Effort::each_goal && !is_single && !kept.empty()
                : effort <= Effort::no_recursion && !ran_dry_) {
    out.insert(out.end(), part.goals.begin(), part.goals.end());
    return true;
  }
  // With no variable to abandon, joining many goals into one predicate gains little for its cost.
  if (is_finite && depth_ == 0 && keep_ == Keep::roots && effort != Effort::modular &&
      part.goals.size() > bounds::kGoalsToJoin && !kept.empty() &&
      kept.size() == part.variables.size()) {
    out.insert(out.end(), part.goals.begin(), part.goals.end());
    return static_cast<bool>(normalize({}, part.goals));
  }
  if (is_finite || depth_ > 0) {
    return apply(normalize(kept, part.goals), part.goals, kept, out);
  }
  return project_recursive(part, kept, effort, out);
}

bool Solver::project_waiting(Addresses goals, const Addresses& kept, Effort effort,
                             Addresses& out) {
  drop_repeated(goals);
  const Differences::Outlook outlook = reducer_.differences().project(kept, goals);
  if (outlook.to_split) {
    return apply(normalize(kept, goals), goals, kept, out);
  }
  out.insert(out.end(), goals.begin(), goals.end());
  return !outlook.may_conflict || effort == Effort::each_goal || normalize({}, goals);
}

// A part that does not fold stays as it is: what is learnt later may still decide it.
bool Solver::project_recursive(const GoalPart& part, const Addresses& kept, Effort effort,
                               Addresses& out) {
  try {
    const Block answer = normalize_recursive(kept, part.goals);
    bool is_finite = true;
    for (std::uint32_t i = 0; answer && i < answer.goal_count(); ++i) {
      is_finite = is_finite && !database_[answer.goal(i).predicate()].recursive;
    }
    // Goals as written can be seen to be repeated, which folded ones cannot, so a cycle of rules
    // closes.
    const bool as_written =
        effort == Effort::finite || (effort != Effort::modular && preserve_ == Preserve::values &&
                                     kept.size() == part.variables.size());
    if (is_finite || !as_written) {
      return apply(answer, part.goals, kept, out);
    }
  } catch (const RecursionLimit&) {
    if (effort == Effort::modular || ran_dry_ || wasted_steps_ > bounds::kWastedSteps) {
      throw;
    }
  }
  out.insert(out.end(), part.goals.begin(), part.goals.end());
  return true;
}

bool Solver::apply(Block answer, std::span<const Address> solved, const Addresses& kept,
                   Addresses& out) {
  if (!answer) {
    return false;
  }
  const Heap::Instance copy = heap_.load(answer);
  copy.append_goals(out);
  for (std::uint32_t i = 0; i < copy.root_count; ++i) {
    heap_.unify(copy.root(i), kept[i]);
  }
  if (!heap_.settle()) {
    return false;
  }
  if (TypeConstraints* const constraints = reducer_.constraints();
      constraints != nullptr && copy.goal_count > 0) {
    constraints->watch(solved, out);
  }
  return true;
}

// Goals go in the order in which the roots mention them, whatever order they were found in.
Block Solver::pack_in_order(std::span<const Address> roots, Addresses& goals) {
  if (goals.size() > 1) {
    scan_.of(heap_, roots);
    std::ranges::stable_sort(goals, {}, [&](Address goal) {
      std::uint32_t first = UINT32_MAX;
      for (std::uint32_t i = 0; i < heap_.goal(goal).arity(); ++i) {
        const Address argument = heap_.resolve(heap_.arguments_of(goal) + i);
        if (is_variable(heap_[argument]) && scan_.found(argument)) {
          first = std::min(first, scan_.position(argument));
        }
      }
      return first;
    });
  }
  return packer_.pack(heap_, roots, goals);
}

bool Solver::all_wait(const Addresses& goals) {
  return std::ranges::all_of(
      goals, [&](Address goal) { return database_[heap_.goal(goal).predicate()].waits; });
}

PredicateId Solver::first_recursive(const Addresses& goals) {
  for (const Address goal : goals) {
    if (const PredicateId predicate = heap_.goal(goal).predicate();
        database_[predicate].recursive) {
      return database_.is_derived(predicate) ? database_[predicate].origin : predicate;
    }
  }
  return kNo<PredicateId>;
}

std::size_t Solver::bytes() const {
  return database_.bytes() + heap_.bytes() + problem_keys_.bytes() + footprint(problems_) +
         reserved_bytes_;
}

}  // namespace ffddm
