#include "runtime/solver/reducer.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <bit>

#include "ffddm/error.hpp"
#include "runtime/base/watch.hpp"
#include "runtime/solver/bounds.hpp"

namespace ffddm {

Reducer::Reducer(Heap& heap, Database& database)
    : heap_(heap), database_(database), differences_(heap, database) {
  add_sorts(database.program(), heap.sorts());
  if (!database.program().constraints.empty()) {
    constraints_.emplace(heap, database);
  }
}

bool Reducer::reduce(Addresses& goals, std::size_t& fuel) {
  using enum TypeConstraints::Goals;
  TypeConstraints* const types = constraints();
  std::size_t steps = 0;
  for (std::uint32_t round = 1; reduce_goals(goals, fuel); ++round) {
    // A constraint could go round a cyclic term for ever, but looking for one at each round would
    // take the square of a list's length.
    const bool has_more =
        types != nullptr && types->wake(goals, observer_ != nullptr ? as_written : solved);
    if ((!has_more || std::has_single_bit(round)) && !heap_.settle()) {
      return false;
    }
    if (!has_more) {
      return true;
    }
    if (round > bounds::kConstraintRounds || (steps += goals.size()) > bounds::kRecursionSteps) {
      throw LimitError(fmt::format("the constraint on the type '{}' makes a value grow without end",
                                   types->last_type()));
    }
    Watch::check();
  }
  return false;
}

bool Reducer::reduce_goals(Addresses& goals, std::size_t& fuel) {
  for (bool again = !goals.empty(); again;) {
    again = false;
    agenda_.assign(goals.rbegin(), goals.rend());
    goals.resize(0);
    while (!agenda_.empty()) {
      const Address goal = agenda_.back();
      agenda_.pop_back();
      switch (step(goal, fuel)) {
        case Step::failed:
          return false;
        case Step::kept:
          goals.push_back(goal);
          break;
        case Step::reduced:
          again = !goals.empty();
          break;
      }
    }
  }
  return true;
}

Reducer::Step Reducer::step_difference(Address goal) {
  switch (differences_.test(goal)) {
    case Differences::Verdict::fails:
      return Step::failed;
    case Differences::Verdict::waits:
      return Step::kept;
    case Differences::Verdict::narrowed:
      agenda_.push_back(goal);
      break;
    case Differences::Verdict::holds:
      break;
  }
  return Step::reduced;
}

Reducer::Step Reducer::step(Address goal, std::size_t& fuel) {
  const Definition& definition = database_[heap_.goal(goal).predicate()];
  if (definition.domain) {
    const Address domain = heap_.add(*definition.domain);
    return heap_.unify(heap_.arguments_of(goal), domain) ? Step::reduced : Step::failed;
  }
  if (definition.waits) {
    return definition.watched_sort != kUnbound ? Step::kept : step_difference(goal);
  }
  if (database_.is_normal(heap_, goal)) {
    return Step::kept;
  }
  if (const auto roles = definition.concatenation) {
    if (const auto whole = join_opaque_lists(heap_, goal, *roles)) {
      return heap_.unify(heap_.arguments_of(goal) + roles->whole, *whole) ? Step::reduced
                                                                          : Step::failed;
    }
  }
  const Block* only = nullptr;
  for (const Block& clause : definition.clauses) {
    if (clashes_at_top(heap_, heap_.arguments_of(goal), clause.root_count(), clause)) {
      continue;
    }
    // The first candidate is tried in earnest only once there is a second.
    if (only == nullptr || !matches(goal, *only)) {
      only = &clause;
    } else if (matches(goal, clause)) {
      return Step::kept;
    }
  }
  if (only == nullptr) {
    return Step::failed;
  }
  if (definition.recursive) {
    if (fuel == 0) {
      return Step::kept;
    }
    --fuel;
  }
  const auto waiting = static_cast<std::ptrdiff_t>(agenda_.size());
  if (!unfold(goal, *only, agenda_)) {
    return Step::failed;
  }
  if (observer_ != nullptr) {
    observer_->reduce(goal, std::span(agenda_).subspan(static_cast<std::size_t>(waiting)));
  }
  std::reverse(agenda_.begin() + waiting, agenda_.end());
  return Step::reduced;
}

bool Reducer::unfold(Address goal, Block clause, Addresses& body) {
  if (clashes_at_top(heap_, heap_.arguments_of(goal), clause.root_count(), clause)) {
    return false;
  }
  const Heap::Instance copy = heap_.load(clause);
  copy.append_goals(body);
  return heap_.unify(heap_.arguments_of(goal), copy.first_root, copy.root_count);
}

bool Reducer::matches(Address goal, Block clause) {
  const Trial trial(heap_);
  const Heap::Instance copy = heap_.load(clause);
  return heap_.unify(heap_.arguments_of(goal), copy.first_root, copy.root_count);
}

}  // namespace ffddm
