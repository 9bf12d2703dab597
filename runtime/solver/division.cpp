#include "runtime/solver/division.hpp"

#include <algorithm>
#include <numeric>

namespace ffddm {

GoalParts Divider::divide(const Heap& heap, Addresses goals) {
  GoalParts parts;
  if (goals.size() == 1) {
    parts.push_back({goals, scan_.of(heap, goals)});
    return parts;
  }
  std::ranges::stable_sort(goals, {}, [&](Address goal) { return heap.goal(goal).predicate(); });

  // Union-find over the goals. The leader of a set is its earliest goal.
  absl::InlinedVector<std::uint32_t, 8> leaders(goals.size());
  std::iota(leaders.begin(), leaders.end(), 0);
  const auto leader = [&](std::uint32_t goal) {
    while (leaders[goal] != goal) {
      goal = leaders[goal] = leaders[leaders[goal]];
    }
    return goal;
  };
  first_goal_.reset(heap.size());
  for (std::uint32_t goal = 0; goal < goals.size(); ++goal) {
    for (const Address variable : scan_.of(heap, goals[goal])) {
      if (!first_goal_.has(variable)) {
        first_goal_.set(variable, goal);
      }
      const std::uint32_t a = leader(goal);
      const std::uint32_t b = leader(first_goal_.get(variable));
      leaders[std::max(a, b)] = std::min(a, b);
    }
  }

  absl::InlinedVector<std::size_t, 8> part_of(goals.size());
  for (std::uint32_t goal = 0; goal < goals.size(); ++goal) {
    if (leader(goal) == goal) {
      part_of[goal] = parts.size();
      parts.emplace_back();
    }
    parts[part_of[leader(goal)]].goals.push_back(goals[goal]);
  }
  for (GoalPart& part : parts) {
    part.variables = scan_.of(heap, part.goals);
  }
  return parts;
}

}  // namespace ffddm
