#include "runtime/output/features/uses.hpp"

namespace ffddm {

Uses::Uses(Block block) : block_(block), uses_(block.cells().size()) {
  for (std::uint32_t i = 0; i < block.root_count(); ++i) {
    visit(block.root(i), true);
  }
  for (std::uint32_t goal = 0; goal < block.goal_count(); ++goal) {
    for (std::uint32_t i = 0; i < block.goal(goal).arity(); ++i) {
      visit(block.goal(goal).argument(i), false);
      uses_[place(block.goal(goal).argument(i))].goal = goal;
    }
  }
}

void Uses::visit(Term term, bool is_shown) {
  for (std::vector<Term> stack{term}; !stack.empty();) {
    const Term next = stack.back();
    stack.pop_back();
    Use& use = uses_[place(next)];
    if (use.count++ > 0) {
      continue;
    }
    use.is_shown = is_shown;
    for (std::uint32_t i = 0; next.is_structure() && i < next.arity(); ++i) {
      stack.push_back(next.argument(i));
    }
  }
}

}  // namespace ffddm
