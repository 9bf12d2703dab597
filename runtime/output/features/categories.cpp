#include "runtime/output/features/categories.hpp"

#include "runtime/program/reserved.hpp"

namespace ffddm {

PredicateId find_category_macro(const Program& program) {
  return find_predicate(program, reserved::kCategory, 2);
}

std::string category_of(Block node, PredicateId macro, Solver& solver) {
  Heap& heap = solver.heap();
  const Trial whole(heap);
  const Heap::Instance copy = heap.load(node);
  const Address name = heap.add_variable();
  const Address call = heap.add_goal(macro, std::array{copy.root(0), name});
  for (const Block definition : solver.database()[macro].clauses) {
    const Trial trial(heap);
    Addresses goals;
    if (!solver.reducer().unfold(call, definition, goals)) {
      continue;
    }
    copy.append_goals(goals);
    if (const Block answer = solver.project({&name, 1}, goals, Effort::finite);
        answer && answer.root(0).is_atom()) {
      return std::string(
          reserved::without_quotes(solver.database().program().name(answer.root(0).symbol())));
    }
  }
  return {};
}

}  // namespace ffddm
