#include "src/console/components.hpp"

namespace ffddm::query {

const Components::Component& Components::of(PredicateId predicate, std::uint32_t argument) const {
  static const Component whole{true, false};
  const bool is_known = raw(predicate) >= first_ && raw(predicate) - first_ < components_.size();
  return is_known ? components_[raw(predicate) - first_][argument] : whole;
}

void Components::analyse() {
  if (image_.labels().empty()) {
    return;
  }
  const Program& program = image_.program();
  const auto first_new = static_cast<std::uint32_t>(first_ + components_.size());
  std::vector<std::vector<PredicateId>> callers(program.predicates.size() - first_new);
  std::set<PredicateId> agenda;
  for (std::uint32_t id = first_new; id < program.predicates.size(); ++id) {
    components_.emplace_back(program.predicates[PredicateId{id}].arity);
    agenda.insert(PredicateId{id});
    for (const PredicateId callee : callees_of(program, PredicateId{id})) {
      if (raw(callee) >= first_new) {
        callers[raw(callee) - first_new].push_back(PredicateId{id});
      }
    }
  }
  while (!agenda.empty()) {
    const PredicateId predicate = agenda.extract(agenda.begin()).value();
    if (widen(predicate)) {
      const auto& affected = callers[raw(predicate) - first_new];
      agenda.insert(affected.begin(), affected.end());
    }
  }
}

/// Whether the predicate's clauses show something new.
bool Components::widen(PredicateId predicate) {
  const Program& program = image_.program();
  std::vector<Component> wider = components_[raw(predicate) - first_];
  const Range clauses = program.predicates[predicate].clauses;
  for (std::uint32_t id = clauses.first; id < clauses.first + clauses.count; ++id) {
    const Block clause = program.clause(ClauseId{id});
    const Uses uses(clause);
    for (std::uint32_t i = 0; i < clause.root_count(); ++i) {
      Component found = in_clause(clause.root(i), clause, uses);
      wider[i].is_whole |= found.is_whole;
      wider[i].is_record &= found.is_record;
      wider[i].slots.merge(found.slots);
    }
  }
  wider.swap(components_[raw(predicate) - first_]);
  return wider != components_[raw(predicate) - first_];
}

Components::Component Components::in_clause(Term argument, Block clause, const Uses& uses) const {
  const bool is_record = image_.is_record(argument);
  Component found{!is_record && !argument.is_variable(), is_record};
  for (std::uint32_t slot = 0; is_record && slot <= image_.identity_slot(); ++slot) {
    if (!uses.is_idle(argument.argument(slot))) {
      found.slots.insert(slot);
    }
  }
  std::uint32_t handed_on = 0;
  for (std::uint32_t g = 0; g < clause.goal_count(); ++g) {
    const Goal goal = clause.goal(g);
    for (std::uint32_t i = 0; i < goal.arity(); ++i) {
      if (goal.argument(i).identity() == argument.identity()) {
        const Component& callee = of(goal.predicate(), i);
        ++handed_on;
        found.is_whole |= callee.is_whole;
        found.is_record |= callee.is_record;
        found.slots.insert(callee.slots.begin(), callee.slots.end());
      }
    }
  }
  found.is_whole |= uses.count(argument) > 1 + handed_on;
  return found;
}

void Components::narrow(Heap& heap, Addresses& goals) const {
  if (components_.empty()) {
    return;
  }
  for (const Address goal : goals) {
    for (std::uint32_t i = 0; i < heap.goal(goal).arity(); ++i) {
      if (heap.goal(goal).argument(i).cell() == kUnbound &&
          of(heap.goal(goal).predicate(), i).is_record) {
        heap.unify(heap.arguments_of(goal) + i, image_.add_record(heap));
      }
    }
  }
  for (Address& goal : goals) {
    goal = narrowed(heap, goal);
  }
}

Address Components::narrowed(Heap& heap, Address goal) const {
  const PredicateId predicate = heap.goal(goal).predicate();
  Addresses arguments;
  bool is_changed = false;
  for (std::uint32_t i = 0; i < heap.goal(goal).arity(); ++i) {
    const Address whole = arguments.emplace_back(heap.resolve(heap.arguments_of(goal) + i));
    const Component& component = of(predicate, i);
    if (!component.is_whole && image_.is_record(heap.term(whole))) {
      arguments.back() = image_.add_record(heap, image_.filler());
      for (const std::uint32_t slot : component.slots) {
        fill_slot(heap, arguments.back(), slot, whole + 1 + slot);
      }
      is_changed = true;
    }
  }
  return is_changed ? heap.add_goal(predicate, arguments) : goal;
}

}  // namespace ffddm::query
