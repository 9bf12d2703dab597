#include "runtime/solver/activation.hpp"

#include <algorithm>
#include <utility>

namespace ffddm {
namespace {

bool is_taken_apart(std::uint32_t argument, const Definition& definition) {
  return std::ranges::any_of(definition.clauses,
                             [&](Block clause) { return !clause.root(argument).is_variable(); });
}

}  // namespace

std::size_t Activation::choose(const Addresses& goals) {
  if (goals.size() == 1) {
    return 0;
  }
  uses_.reset(heap_.size());
  handed_on_.reset(heap_.size());
  selected_.reset(heap_.size());
  for (const Address goal : goals) {
    note_handed_on(goal, database_[heap_.goal(goal).predicate()]);
    for (const Address variable : scan_.of(heap_, goal)) {
      uses_.set(variable, uses_.has(variable) ? uses_.get(variable) + 1 : 1);
    }
  }
  std::vector<std::pair<int, long>> values;
  for (const Address goal : goals) {
    const Definition& definition = database_[heap_.goal(goal).predicate()];
    if (definition.waits) {
      values.emplace_back(0, 0);
    } else if (definition.recursive) {
      values.emplace_back(1, of_recursive(goal, definition));
    } else {
      values.emplace_back(is_inner(goal, definition) ? 2 : 3, of_finite(goal, definition));
    }
  }
  return std::ranges::max_element(values) - values.begin();
}

long Activation::of_finite(Address goal, const Definition& definition) {
  constexpr long kTieOutweighsClauses = 1024;
  const auto ties = std::ranges::count_if(
      scan_.of(heap_, goal), [&](Address variable) { return uses_.get(variable) > 1; });
  return kTieOutweighsClauses * ties - std::ssize(definition.clauses);
}

bool Activation::is_inner(Address goal, const Definition& definition) {
  for (std::uint32_t i = 0; i < heap_.goal(goal).arity(); ++i) {
    const Address at = heap_.resolve(heap_.arguments_of(goal) + i);
    if (heap_[at] == kUnbound && selected_.has(at) && is_taken_apart(i, definition)) {
      return true;
    }
  }
  return false;
}

void Activation::note_handed_on(Address goal, const Definition& definition) {
  for (std::uint32_t i = 0; !definition.recursive && i < heap_.goal(goal).arity(); ++i) {
    const Address at = heap_.resolve(heap_.arguments_of(goal) + i);
    if (heap_[at] == kUnbound && !definition.waits && !is_taken_apart(i, definition)) {
      selected_.set(at, goal);
    }
  }
  for (std::uint32_t i = 0; definition.recursive && i < heap_.goal(goal).arity(); ++i) {
    if (!is_taken_apart(i, definition)) {
      for (const Address variable : scan_.of(heap_, heap_.arguments_of(goal) + i)) {
        handed_on_.set(variable, goal);
      }
    }
  }
}

// Such a goal comes to an end, and should not wait behind goals that only grow.
bool Activation::walks_closed_list(Address goal, const Definition& definition) {
  return std::ranges::any_of(definition.clauses, [&](Block clause) {
    for (std::uint32_t i = 0; clause.goal_count() > 0 && i < clause.root_count(); ++i) {
      const Term list = heap_.goal(goal).argument(i);
      if (clause.root(i).is_structure() &&
          (is_closed_list(list) || scan_.of(heap_, heap_.arguments_of(goal) + i).empty())) {
        return true;
      }
    }
    return false;
  });
}

// 3 Const + Vnum + 2 Funct - Defs + Units. The paper's other terms are the same for all recursive
// goals. Only arguments that some clause takes apart are counted: a large element in
// `member(Element, List)` gives no reason to unfold it.
long Activation::of_recursive(Address goal, const Definition& definition) {
  constexpr long kClosedListOutweighsAll = 1L << 30;
  constexpr long kGrowthOutweighsTheRest = 1L << 20;
  const std::uint32_t arity = heap_.goal(goal).arity();
  Addresses counted;
  for (const bool take_all : {false, true}) {
    for (std::uint32_t i = 0; i < arity; ++i) {
      if (take_all || is_taken_apart(i, definition)) {
        counted.push_back(heap_.arguments_of(goal) + i);
      }
    }
    if (!counted.empty()) {
      break;
    }
  }
  long value = std::ssize(scan_.of(heap_, counted));
  for (const Address argument : counted) {
    const Term term = heap_.term(argument);
    value += term.is_atom() ? 3 : term.is_structure() ? 2 : 0;
    if (const Address at = heap_.resolve(argument);
        term.is_variable() && handed_on_.has(at) && handed_on_.get(at) != goal) {
      value -= kGrowthOutweighsTheRest;
    }
  }
  return (walks_closed_list(goal, definition) ? kClosedListOutweighsAll : 0) + value -
         std::ranges::count_if(definition.clauses,
                               [](Block clause) { return clause.goal_count() > 0; });
}

}  // namespace ffddm
