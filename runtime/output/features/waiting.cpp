#include "runtime/output/features/waiting.hpp"

#include <algorithm>
#include <array>
#include <iterator>

namespace ffddm {
namespace {

/// The block with each waiting goal replaced by those that `replace` appends. It is also given the
/// roots and the other goals.
template <typename Replace>
BlockCells replace_waiting(Block block, Solver& solver, Replace replace) {
  bool has_any = false;
  for (std::uint32_t i = 0; i < block.goal_count(); ++i) {
    has_any = has_any || solver.database()[block.goal(i).predicate()].waits;
  }
  if (!has_any) {
    return block.copy();
  }
  Heap& heap = solver.heap();
  const Trial trial(heap);
  const Heap::Instance copy = heap.load(block);
  Addresses roots;
  Addresses old_goals;
  Addresses goals;
  copy.append_roots(roots);
  copy.append_goals(old_goals);
  const auto waits = [&](Address goal) {
    return solver.database()[heap.goal(goal).predicate()].waits;
  };
  Addresses others = roots;
  std::ranges::remove_copy_if(old_goals, std::back_inserter(others), waits);
  for (const Address goal : old_goals) {
    waits(goal) ? replace(goal, solver.database()[heap.goal(goal).predicate()], others, goals)
                : goals.push_back(goal);
  }
  return solver.packer().pack(heap, roots, goals).copy();
}

/// Each solution of a difference's own clauses, on new variables.
std::vector<BlockCells> list_forbidden(Goal goal, const Definition& definition, Solver& solver) {
  Heap& heap = solver.heap();
  const Trial trial(heap);
  const PredicateId predicate = goal.predicate();
  Addresses arguments(goal.arity());
  std::ranges::generate(arguments, [&] { return heap.add_variable(); });
  std::vector<BlockCells> forbidden;
  solver.reducer().differences().for_each_match(
      heap.add_goal(predicate, arguments), definition.forbidden,
      [&] { forbidden.push_back(solver.packer().pack(heap, arguments).copy()); });
  return forbidden;
}

}  // namespace

BlockCells without_watches(Block block, Solver& solver) {
  return replace_waiting(
      block, solver,
      [](Address goal, const Definition& definition, const Addresses&, Addresses& goals) {
        if (definition.watched_sort == kUnbound) {
          goals.push_back(goal);
        }
      });
}

// The first argument is the value, and the others are what the paths in the forbidden one lead to.
BlockCells with_differences_as_pairs(Block block, Solver& solver) {
  Heap& heap = solver.heap();
  VariableScan scan;
  const auto add_pairs = [&](Address goal, const Definition& definition, const Addresses& others,
                             Addresses& goals) {
    if (definition.watched_sort != kUnbound || heap.goal(goal).arity() == 0) {
      return;
    }
    const Address value = heap.arguments_of(goal);
    // What is forbidden cannot come about if it holds a variable that nothing else has.
    Addresses lone = scan.of(heap, goal);
    Addresses shown = others;
    shown.push_back(value);
    scan.of(heap, shown);
    remove_if(lone, [&](Address each) { return scan.found(each); });
    const auto has_lone = [&](Address term) {
      scan.of(heap, term);
      return std::ranges::any_of(lone,
                                 [&](Address each) { return scan.found(heap.resolve(each)); });
    };
    for (const BlockCells& cells : list_forbidden(heap.goal(goal), definition, solver)) {
      const Heap::Mark before = heap.mark();
      const Heap::Instance copy = heap.load(Block(cells));
      if (heap.unify(value + 1, copy.root(1), copy.root_count - 1) && heap.settle() &&
          !has_lone(copy.root(0))) {
        goals.push_back(
            heap.add_goal(heap.goal(goal).predicate(), std::array{value, copy.root(0)}));
      } else {
        heap.undo(before);
      }
    }
  };
  return replace_waiting(block, solver, add_pairs);
}

}  // namespace ffddm
