// The search, and calls of clauses. The control constructs are in control.cpp.
#include "src/console/machine.hpp"

#include <fmt/format.h>

#include <numeric>
#include <utility>

#include "src/console/arithmetic.hpp"

namespace ffddm::query {

Machine::Machine(Theory& theory, Solver& solver, Store& store, Budget& budget,
                 std::function<void(std::string_view)> print)
    : theory_(theory),
      image_(theory.image()),
      solver_(solver),
      heap_(solver.heap()),
      store_(store),
      budget_(budget),
      built_ins_(image_, solver, store, budget, std::move(print)) {}

Addresses Machine::start(const CompiledClause& goal, std::span<const PrologTerm> variables) {
  const Heap::Instance copy = heap_.load(Block(goal.cells));
  Addresses places;
  for (const PrologTerm& variable : variables) {
    places.push_back(copy.root(static_cast<std::uint32_t>(places.size())));
    built_ins_.name(places.back(), variable.text);
  }
  has_failed_ = !enter(goal, copy, 0) || !store_.update(std::exchange(brought_, {}));
  return places;
}

bool Machine::next() {
  const auto callee = [&] {
    const Procedure& procedure = theory_[theory_[site_].procedure];
    return indicator(procedure.name, procedure.arity);
  };
  try {
    return search();
  } catch (const CallError& error) {
    throw InputError({theory_[site_].source->at(theory_[site_].offset, error.what())});
  } catch (const RecursionLimit&) {
    throw;
  } catch (const LimitError& limit) {
    throw LimitError(fmt::format("{}, in a call of {}", limit.what(), callee()));
  }
}

bool Machine::search() {
  while (has_failed_ || next_ != kDone) {
    if (!has_failed_) {
      has_failed_ = !step(frames_[next_], 0);
      continue;
    }
    if (choices_.empty()) {
      return false;
    }
    Choice choice = std::move(choices_.back());
    choices_.pop_back();
    heap_.undo(choice.mark);
    frames_.resize(choice.frames);
    store_.restore(std::move(choice.store));
    has_failed_ = !step(choice.frame, choice.way);
  }
  has_failed_ = true;
  return true;
}

bool Machine::step(Frame frame, std::uint32_t way) {
  if (frame.task == Task::call && heap_.term(frame.term).is_structure() &&
      heap_.term(frame.term).functor() == kGoalFunctor) {
    const SiteId site{raw(heap_.goal(frame.term).predicate())};
    frame.site = theory_.is_in_library(site) ? frame.site : site;
  }
  next_ = frame.next;
  site_ = frame.site;
  brought_.clear();
  if (heap_.size() + frames_.size() > kMaxCells) {
    throw LimitError(fmt::format("the goal's terms and calls grew past {} cells", kMaxCells));
  }
  const std::uint64_t checked = heap_.structures_checked();
  const std::uint32_t bound = heap_.mark().trail;
  const bool succeeded = perform(frame, way) && heap_.settle() && store_.update(brought_);
  budget_.spend(1);
  budget_.spend_cells(heap_.structures_checked() - checked + heap_.mark().trail - bound);
  return succeeded;
}

bool Machine::perform(const Frame& frame, std::uint32_t way) {
  switch (frame.task) {
    case Task::constrain:
    case Task::split:
      return try_solver_clause(frame, heap_.goal(frame.term).predicate(),
                               heap_.arguments_of(frame.term), way);
    case Task::label:
      return label(frame, way);
    case Task::cut:
      cut(frame.barrier);
      return true;
    case Task::collect:
      collect(frame.term);
      return false;
    case Task::fail:
      return false;
    case Task::call:
      break;
  }
  const Call call = resolve(frame.term);
  switch (call.procedure->meaning) {
    case Meaning::clauses:
      return try_clause(frame, call, way);
    case Meaning::grammar:
      return try_solver_clause(frame, call.procedure->predicate, call.arguments, way);
    default:
      return control(frame, call, way);
  }
}

Machine::Call Machine::resolve(Address goal) const {
  const Term term = heap_.term(goal);
  if (term.is_variable() || image_.is_list_cell(term) || image_.is_record(term)) {
    throw CallError(term.is_variable() ? "the goal to call is still a variable"
                                       : "a list or a record cannot be called");
  }
  if (term.is_structure() && term.functor() == kGoalFunctor) {
    const Site& site = theory_[SiteId{raw(Goal(term).predicate())}];
    const Procedure& procedure = theory_[site.procedure];
    if (procedure.meaning == Meaning::unknown) {
      throw InputError({site.source->at(
          site.offset, theory_.describe_unknown({procedure.name, procedure.arity}))});
    }
    return {&procedure, heap_.arguments_of(goal)};
  }
  const Key key = term.is_atom() ? Key(image_.atom_name(term.cell()), 0)
                                 : Key(image_.name(term.functor()), term.arity());
  const Procedure* procedure = theory_.find(key);
  if (procedure == nullptr) {
    throw CallError(theory_.describe_unknown(key));
  }
  return {procedure, heap_.resolve(goal) + 1};
}

/// The first clause from `way` on that may fit. A choice is left only if a later one may too.
template <typename ClauseAt>
std::optional<std::uint32_t> Machine::choose(const Frame& frame, Address arguments,
                                             std::uint32_t arity, std::uint32_t way,
                                             std::size_t count, ClauseAt clause_at) {
  const auto candidate = [&](std::uint32_t from) {
    while (from < count && clashes_at_top(heap_, arguments, arity, clause_at(from))) {
      ++from;
    }
    return from;
  };
  const std::uint32_t first = candidate(way);
  const std::uint32_t second = candidate(first + 1);
  budget_.spend_cells((second - way) / 4);
  if (second < count) {
    leave_choice(frame, second);
  }
  return first < count ? std::optional(first) : std::nullopt;
}

bool Machine::try_clause(const Frame& frame, const Call& call, std::uint32_t way) {
  const Procedure& procedure = *call.procedure;
  const std::uint32_t barrier = depth();
  const auto chosen = choose(frame, call.arguments, procedure.arity, way, procedure.clauses.size(),
                             [&](std::uint32_t i) { return Block(procedure.clauses[i].cells); });
  if (!chosen) {
    return false;
  }
  const CompiledClause& clause = procedure.clauses[*chosen];
  budget_.spend_cells(clause.cells.size() / 16);
  const Heap::Instance copy = heap_.load(Block(clause.cells));
  if (!heap_.unify(call.arguments, copy.first_root, procedure.arity)) {
    return false;
  }
  heap_.settle_unchecked();
  return enter(clause, copy, barrier);
}

bool Machine::enter(const CompiledClause& clause, const Heap::Instance& copy,
                    std::uint32_t barrier) {
  const std::uint32_t first_goal = copy.root_count - clause.body_goals;
  for (std::uint32_t pair = first_goal - 2 * clause.pairs; pair < first_goal; pair += 2) {
    if (!heap_.unify(copy.root(pair), copy.root(pair + 1))) {
      return false;
    }
  }
  theory_.check_constraint(clause);
  copy.append_goals(brought_);
  for (std::uint32_t goal = copy.root_count; goal > first_goal; --goal) {
    push(Task::call, copy.root(goal - 1), barrier);
  }
  return true;
}

// A recursive macro's calls of recursive macros are its body, so that it gives solutions one by
// one.
bool Machine::try_solver_clause(const Frame& frame, PredicateId predicate, Address arguments,
                                std::uint32_t way) {
  const std::vector<Block>& clauses = solver_.database()[predicate].clauses;
  if (solver_.database()[predicate].waits) {
    Addresses all(clauses.front().root_count());
    std::iota(all.begin(), all.end(), arguments);
    brought_.push_back(heap_.add_goal(predicate, all));
    return true;
  }
  const std::uint32_t arity = clauses.empty() ? 0 : clauses.front().root_count();
  const auto chosen = choose(frame, arguments, arity, way, clauses.size(),
                             [&](std::uint32_t i) { return clauses[i]; });
  if (!chosen) {
    return false;
  }
  const Heap::Instance copy = heap_.load(clauses[*chosen]);
  for (std::uint32_t root = copy.root_count + copy.goal_count; root > copy.root_count; --root) {
    const Address goal = copy.root(root - 1);
    if (frame.task == Task::split) {
      push(Task::split, goal, 0);
    } else if (theory_.is_on_cycle(predicate) &&
               theory_.is_on_cycle(heap_.goal(goal).predicate())) {
      push(Task::constrain, goal, 0);
    } else {
      brought_.insert(brought_.begin(), goal);
    }
  }
  return heap_.unify(arguments, copy.first_root, arity);
}

void Machine::push(Task task, Address term, std::uint32_t barrier) {
  frames_.push_back({task, term, next_, barrier, site_});
  next_ = static_cast<FrameId>(frames_.size() - 1);
}

void Machine::leave_choice(const Frame& frame, std::uint32_t way) {
  choices_.push_back({frame, way, heap_.mark(), frames_.size(), store_.state()});
}

}  // namespace ffddm::query
