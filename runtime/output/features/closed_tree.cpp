#include "runtime/output/features/closed_tree.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "runtime/base/watch.hpp"
#include "runtime/program/reserved.hpp"
#include "runtime/solver/rule_terms.hpp"

namespace ffddm {

ClosedTree::ClosedTree(const Steps& steps, Solver& solver, const TypeSystem& types)
    : steps_(steps),
      solver_(solver),
      heap_(solver.heap()),
      types_(types),
      closer_(solver, types),
      local_(steps.size()),
      inside_(steps.size()) {
  closer_.keep_daughters();
}

bool ClosedTree::add_step(const Step& step, Addresses& roots, Addresses& goals) {
  const std::uint32_t number = step.source.number();
  if (step.source.kind() != Piece::Kind::rule) {
    roots = {step.source.kind() == Piece::Kind::text
                 ? add_literal(heap_, SymbolId{number})
                 : add_entry(solver_, types_, EntryId{number}, goals)};
    return true;
  }
  roots = closer_.begin(RuleId{number}, goals);
  for (const std::size_t child : step.children) {
    const Heap::Instance copy = heap_.load(Block(inside_[child]));
    Addresses phrase;
    copy.append_roots(phrase);
    copy.append_goals(goals);
    if (!closer_.join(roots, phrase, goals)) {
      return false;
    }
  }
  return closer_.close(roots, goals);
}

BlockCells ClosedTree::project(std::span<const Address> roots, Addresses goals) {
  const Trial trial(heap_);
  return solver_.project(roots, goals, Effort::finite).copy();
}

bool ClosedTree::constrain(std::span<const Address> roots, Block block, Addresses& goals) {
  const Heap::Instance copy = heap_.load(block);
  copy.append_goals(goals);
  const std::size_t first = copy.root_count - roots.size();
  for (std::uint32_t i = 0; i < roots.size(); ++i) {
    if (!heap_.unify(roots[i], copy.root(first + i))) {
      return false;
    }
  }
  return true;
}

std::optional<std::size_t> ClosedTree::solve(const std::function<void(std::size_t)>& before_step) {
  Addresses roots;
  Addresses goals;
  for (std::size_t i = steps_.size(); i-- > 0;) {
    Watch::check();
    if (before_step) {
      before_step(i);
    }
    heap_.clear();
    goals.clear();
    if (!add_step(steps_[i], roots, goals) || (local_[i] = project(roots, goals)).empty()) {
      return i;
    }
    roots.resize(std::min<std::size_t>(roots.size(), 2));
    inside_[i] = project(roots, goals);
  }
  Addresses start;
  if (const PredicateId predicate = types_.program().start; predicate != kNo<PredicateId>) {
    solver_.call(predicate, start, goals);
  }
  if ((start.empty() || heap_.unify(start.front(), roots.front())) &&
      (roots.size() == 1 || closer_.make_final(roots.back()))) {
    root_ = project(roots, goals);
  }
  return root_.empty() ? std::optional(steps_.size()) : std::nullopt;
}

std::vector<BlockCells> ClosedTree::values() {
  std::vector<BlockCells> seen(steps_.size());
  seen.front() = std::move(root_);
  for (std::size_t i = 0; i < steps_.size(); ++i) {
    Watch::check();
    // With the value and the past that the rule above has seen, with the past alone, or alone.
    for (std::size_t shared = steps_[i].children.empty() ? 0 : 3; shared-- > 0;) {
      heap_.clear();
      const Heap::Instance local = heap_.load(Block(local_[i]));
      Addresses roots;
      Addresses goals;
      local.append_roots(roots);
      local.append_goals(goals);
      if (!constrain(std::span(roots).first(2).last(shared), Block(seen[i]), goals) ||
          project({}, goals).empty()) {
        continue;
      }
      for (std::size_t child = 0; child < steps_[i].children.size(); ++child) {
        seen[steps_[i].children[child]] =
            project(std::span(roots).subspan(2 + 2 * child, 2), goals);
      }
      break;
    }
    heap_.clear();
    const Heap::Instance own = heap_.load(Block(seen[i]));
    Addresses goals;
    own.append_goals(goals);
    seen[i] = project(std::array{own.root(0)}, goals);
  }
  heap_.clear();
  return seen;
}

// A structure that a disjunction brings is out of reach here, so `describe` passes over them too.
BlockCells without_hidden_features(Block block, Solver& solver, const TypeSystem& types) {
  Heap& heap = solver.heap();
  const Trial trial(heap);
  const Heap::Instance copy = heap.load(block);
  const Address end = heap.size();
  for (Address at = copy.first_root; at < end; ++at) {
    if (!is_header(heap[at]) || raw(functor_of(heap[at])) < kBuiltInFunctors) {
      continue;
    }
    const Address changed = heap.add_copy(at);
    std::vector<Cell> sorts;
    if (const Cell sort = types.types_of(heap.term(at)); sort != kUnbound) {
      heap.domains().append_atoms(sort, sorts);
    }
    for (const Slot& slot : sorts.empty() ? std::span<const Slot>() : types.slots_of(sorts[0])) {
      if (slot.argument < arity_of(heap[at]) &&
          reserved::is_hidden(types.program().name(slot.feature))) {
        heap.overwrite(changed + 1 + slot.argument, kUnbound);
      }
    }
    heap.merge(at, changed);
  }
  Addresses roots;
  Addresses goals;
  copy.append_roots(roots);
  copy.append_goals(goals);
  return solver.project(roots, goals, Effort::finite).copy();
}

}  // namespace ffddm
