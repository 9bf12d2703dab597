// The machine's control constructs, and the built-ins that call goals or make choices.
#include <fmt/format.h>

#include <utility>

#include "src/console/arithmetic.hpp"
#include "src/console/machine.hpp"

namespace ffddm::query {

bool Machine::control(const Frame& frame, const Call& call, std::uint32_t way) {
  const Address first = call.arguments;
  const std::uint32_t barrier = depth();
  switch (call.procedure->meaning) {
    case Meaning::conjunction:
      push(Task::call, first + 1, frame.barrier);
      push(Task::call, first, frame.barrier);
      return true;
    case Meaning::disjunction:
      branch(frame, first, way);
      return true;
    case Meaning::if_then:
      push(Task::call, first + 1, frame.barrier);
      [[fallthrough]];
    case Meaning::once:
      commit_to(first, barrier);
      return true;
    case Meaning::cut:
      cut(frame.barrier);
      return true;
    case Meaning::negation:
      if (way == 0) {
        leave_choice(frame, 1);
        push(Task::fail, first, 0);
        commit_to(first, barrier);
      }
      return true;
    case Meaning::call:
      push(Task::call, call.procedure->arity == 1 ? first : with_more_arguments(call), barrier);
      return true;
    case Meaning::findall:
      return find_all(frame, first, way);
    case Meaning::expand:
      return expand(first);
    case Meaning::unify:
      return heap_.unify(first, first + 1);
    case Meaning::not_unify:
      return !can_unify(first, first + 1);
    default:
      return built_ins_.call(*call.procedure, first);
  }
}

void Machine::branch(const Frame& frame, Address alternatives, std::uint32_t way) {
  if (way == 1) {
    push(Task::call, alternatives + 1, frame.barrier);
    return;
  }
  const std::uint32_t barrier = depth();
  leave_choice(frame, 1);
  if (const Call left = resolve(alternatives); left.procedure->meaning == Meaning::if_then) {
    push(Task::call, left.arguments + 1, frame.barrier);
    commit_to(left.arguments, barrier);
  } else {
    push(Task::call, alternatives, frame.barrier);
  }
}

/// Runs the condition, and after its first solution drops the choices from `barrier` on.
void Machine::commit_to(Address condition, std::uint32_t barrier) {
  push(Task::cut, condition, barrier);
  push(Task::call, condition, depth());
}

// Other ways are given up only for one that is known to be possible.
void Machine::cut(std::uint32_t barrier) {
  if (barrier < depth()) {
    store_.confirm();
    choices_.resize(barrier);
  }
}

bool Machine::can_unify(Address left, Address right) {
  const Trial trial(heap_);
  Store::State before = store_.state();
  const bool is_possible = heap_.unify(left, right) && heap_.settle() && store_.update({});
  if (is_possible) {
    store_.confirm();
  }
  store_.restore(std::move(before));
  return is_possible;
}

Address Machine::with_more_arguments(const Call& call) {
  const Address closure = heap_.resolve(call.arguments);
  const Term term = heap_.term(closure);
  if (term.is_variable() || image_.is_list_cell(term) || image_.is_record(term)) {
    return closure;
  }
  Addresses arguments;
  for (std::uint32_t i = 0; term.is_structure() && i < term.arity(); ++i) {
    arguments.push_back(closure + 1 + i);
  }
  for (std::uint32_t i = 1; i < call.procedure->arity; ++i) {
    arguments.push_back(call.arguments + i);
  }
  const std::string_view name =
      term.is_atom() ? image_.atom_name(term.cell()) : image_.name(term.functor());
  return heap_.add_structure(image_.functor(name, arguments.size()), arguments);
}

// Each copy keeps the constraints on it.
bool Machine::find_all(const Frame& frame, Address arguments, std::uint32_t way) {
  if (way == 0) {
    collections_.emplace_back();
    leave_choice(frame, 1);
    push(Task::collect, arguments, 0);
    push(Task::call, arguments + 1, depth());
    return true;
  }
  const std::vector<BlockCells> found = std::move(collections_.back());
  collections_.pop_back();
  Address list = heap_.add_atom(kEmptyList);
  for (auto item = found.rbegin(); item != found.rend(); ++item) {
    const Heap::Instance copy = heap_.load(Block(*item));
    copy.append_goals(brought_);
    list = heap_.add_structure(image_.list_functor(), std::array{copy.root(0), list});
    collected_cells_ -= item->size();
  }
  return heap_.unify(arguments + 2, list);
}

void Machine::collect(Address term) {
  const Block copy = store_.project({&term, 1});
  collected_cells_ += copy.cells().size();
  if (collected_cells_ > kMaxCells) {
    throw LimitError(fmt::format("the solutions collected grew past {} cells", kMaxCells));
  }
  collections_.back().push_back(copy.copy());
}

// It is the projection that is split, so choices that the term does not show are not made.
bool Machine::expand(Address term) {
  const Heap::Instance copy = heap_.load(store_.project({&term, 1}));
  push(Task::label, term, 0);
  for (std::uint32_t goal = copy.goal_count; goal > 0; --goal) {
    push(Task::split, copy.root(goal), 0);
  }
  return heap_.unify(term, copy.root(0));
}

// A type and its subtypes are one case.
bool Machine::label(const Frame& frame, std::uint32_t way) {
  if (!types_) {
    types_.emplace(image_.program());
  }
  const Addresses variables = scan_.of(heap_, frame.term);
  budget_.spend_cells(variables.size());
  for (const Address variable : variables) {
    const Cell cell = heap_[variable];
    const std::vector<Cell> cases =
        is_domain(cell) ? types_->most_general(cell, heap_.domains()) : std::vector<Cell>();
    if (cases.size() > 1) {
      if (way + 1 < cases.size()) {
        leave_choice(frame, way + 1);
      }
      push(Task::label, frame.term, 0);
      return heap_.unify(variable, heap_.add(types_->below(cases[way], cell, heap_.domains())));
    }
  }
  return true;
}

}  // namespace ffddm::query
