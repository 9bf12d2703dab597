#include "runtime/closing/cases.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "runtime/base/watch.hpp"

namespace ffddm::closing {
namespace {

// docs/limits.md states it.
constexpr std::uint32_t kMaxSplits = 20'000;
constexpr std::uint32_t kMaxSplitDepth = 200;

void load_as(Heap& heap, Block block, Addresses& roots, Addresses& goals) {
  const Heap::Instance copy = heap.load(block);
  roots.clear();
  goals.clear();
  copy.append_roots(roots);
  copy.append_goals(goals);
}

}  // namespace

bool Cases::run(Addresses& roots, Addresses& goals, Work work) {
  splits_ = depth_ = 0;
  const Outcome outcome = attempt(roots, goals, work);
  if (outcome != Outcome::doubtful) {
    return outcome == Outcome::holds;
  }
  Factoring::Rows rows;
  split(roots, goals, work, rows);
  if (rows.empty()) {
    return false;
  }
  load_as(heap_, Block(solver_.factoring().disjoin(std::move(rows))), roots, goals);
  return true;
}

// Projecting also makes one structure again of two that factoring had taken apart.
Cases::Outcome Cases::attempt(Addresses& roots, Addresses& goals, Work work) {
  if (!goals.empty() || heap_.needed_output() || solver_.reducer().constraints() != nullptr ||
      depth_ > 0) {
    const Block block = solver_.project(roots, goals, Effort::each_goal);
    if (!block) {
      return Outcome::fails;
    }
    load_as(heap_, block, roots, goals);
  } else if (!heap_.settle()) {
    return Outcome::fails;
  } else if (heap_.needed_output()) {
    return attempt(roots, goals, work);
  }
  Addresses disjunctions = goals;
  remove_if(disjunctions,
            [&](Address goal) { return solver_.database()[heap_.goal(goal).predicate()].waits; });
  if ((has_goals_ = !disjunctions.empty())) {
    tied_.of(heap_, disjunctions);
  }
  first_new_ = heap_.size();
  doubt_.reset();
  const Heap::Mark mark = heap_.mark();
  Addresses result = roots;
  const bool holds = work(result);
  if (doubt_) {
    heap_.undo(mark);
    return Outcome::doubtful;
  }
  roots = std::move(result);
  return holds ? Outcome::holds : Outcome::fails;
}

void Cases::split(const Addresses& roots, const Addresses& goals, Work work,
                  Factoring::Rows& rows) {
  const Address variable = *doubt_;
  if (++splits_ > kMaxSplits || ++depth_ > kMaxSplitDepth) {
    throw LimitError(fmt::format(
        "the tests and overrides of one rule look into more than {} disjunctions, or into a "
        "recursive one",
        kMaxSplits));
  }
  Watch::check();
  const auto take_case = [&](Addresses own_goals) {
    Addresses own_roots = roots;
    const Outcome outcome = attempt(own_roots, own_goals, work);
    if (outcome == Outcome::doubtful) {
      split(own_roots, own_goals, work, rows);
    } else if (const Block row = outcome == Outcome::holds
                                     ? solver_.project(own_roots, own_goals, Effort::full)
                                     : Block()) {
      rows.push_back(row.copy());
    }
  };
  if (is_tied(variable)) {
    Addresses others = goals;
    auto* const tie = std::ranges::find_if(others, [&](Address goal) {
      tied_.of(heap_, goal);
      return tied_.found(variable) && !solver_.database()[heap_.goal(goal).predicate()].waits;
    });
    const Address goal = *tie;
    others.erase(tie);
    for (const Block clause : solver_.database()[heap_.goal(goal).predicate()].clauses) {
      const Trial trial(heap_);
      if (Addresses body = others; solver_.reducer().unfold(goal, clause, body)) {
        take_case(std::move(body));
      }
    }
  } else {
    for (const Cell atoms : cases_of(heap_[variable])) {
      const Trial trial(heap_);
      heap_.unify(variable, heap_.add(atoms));
      take_case(goals);
    }
  }
  --depth_;
}

std::vector<Cell> Cases::cases_of(Cell domain) {
  const std::span<const Cell> atoms = heap_.domains().atoms(domain);
  return is_number(atoms.back()) ? std::vector(atoms.begin(), atoms.end())
                                 : solver_.reducer().differences().cases_of(domain);
}

bool Cases::doubt(Address at) {
  const bool is_doubtful = is_tied(at) || (is_domain(heap_[at]) && cases_of(heap_[at]).size() > 1);
  if (is_doubtful && !doubt_) {
    doubt_ = at;
  }
  return is_doubtful;
}

}  // namespace ffddm::closing
