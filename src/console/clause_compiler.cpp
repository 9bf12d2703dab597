#include "src/console/clause_compiler.hpp"

#include <array>
#include <utility>

namespace ffddm::query {
namespace {

void expect_callable(const PrologTerm& goal) {
  if (!goal.is_callable()) {
    throw Misread(goal.offset, "expected a goal, such as p(X)");
  }
}

}  // namespace

CompiledClause ClauseCompiler::for_machine(const Clause& clause) {
  clause_ = &clause;
  heap_.clear();
  calls_.clear();
  return clause.source->locating([&] {
    TermBuilder terms(image_, theory_.shapes_, heap_);
    Addresses equal;
    Addresses roots = terms.build_linear(clause.head.arguments, equal);
    roots.insert(roots.end(), equal.begin(), equal.end());
    for (const PrologTerm& goal : clause.body) {
      roots.push_back(body_goal(goal, terms));
    }
    for (const PrologTerm& goal : clause.constraint) {
      add_condition(goal, terms);
    }
    return CompiledClause{packer_.pack(heap_, roots, terms.goals()).copy(),
                          static_cast<std::uint32_t>(equal.size() / 2),
                          static_cast<std::uint32_t>(clause.body.size()), std::move(calls_)};
  });
}

std::vector<SiteId> ClauseCompiler::for_solver(const Clause& clause, PredicateId predicate) {
  clause_ = &clause;
  heap_.clear();
  calls_.clear();
  clause.source->locating([&] {
    add_logical_clause(predicate, clause.head.arguments, clause.body, clause.constraint);
  });
  return std::move(calls_);
}

bool ClauseCompiler::can_equate(const Clause& clause) {
  TermBuilder terms(image_, theory_.shapes_, heap_);
  bool holds = true;
  for_each_term(clause, [&](const PrologTerm& goal) {
    if (holds && goal.is("=", 2)) {
      const Addresses sides = terms.build_all(goal.arguments);
      holds = heap_.unify(sides[0], sides[1]);
    }
  });
  return holds;
}

SiteId ClauseCompiler::add_site(const Key& key, Offset offset) {
  theory_.sites_.push_back({clause_->source, offset, theory_.mention(key)});
  return SiteId{static_cast<std::uint32_t>(theory_.sites_.size() - 1)};
}

Address ClauseCompiler::add_call(SiteId site, std::span<const Address> arguments) {
  return heap_.add_goal(PredicateId{raw(site)}, arguments);
}

Address ClauseCompiler::body_goal(const PrologTerm& goal, TermBuilder& terms) {
  if (goal.kind == Kind::variable) {
    return add_call(add_site({"call", 1}, goal.offset), std::array{terms.build(goal)});
  }
  if (goal.kind == Kind::chain) {
    return body_chain(goal, terms);
  }
  expect_callable(goal);
  const SiteId site = add_site(key_of(goal), goal.offset);
  const Procedure& callee = theory_[theory_[site].procedure];
  if (callee.goal_arguments == 0) {
    return add_call(site, terms.build_arguments(goal.arguments, callee.exact_argument));
  }
  Addresses arguments;
  for (const PrologTerm& argument : goal.arguments) {
    const bool is_goal = (callee.goal_arguments >> arguments.size() & 1U) != 0;
    arguments.push_back(is_goal ? body_goal(argument, terms) : terms.build(argument));
  }
  return add_call(site, arguments);
}

Address ClauseCompiler::body_chain(const PrologTerm& chain, TermBuilder& terms) {
  const SiteId site = add_site({chain.text, 2}, chain.offset);
  Addresses goals;
  for (const PrologTerm& goal : chain.arguments) {
    goals.push_back(body_goal(goal, terms));
  }
  for (; goals.size() > 1; goals.pop_back()) {
    const auto last = std::span(goals).last(2);
    last[0] = add_call(site, last);
  }
  return goals.front();
}

// Equations are solved at once, and a clause in which they clash is left out.
void ClauseCompiler::add_logical_clause(PredicateId predicate, std::span<const PrologTerm> head,
                                        std::span<const PrologTerm> body,
                                        std::span<const PrologTerm> constraint) {
  const Trial trial(heap_);
  TermBuilder terms(image_, theory_.shapes_, heap_);
  const Addresses arguments = terms.build_all(head);
  for (const auto goals : {body, constraint}) {
    for (const PrologTerm& goal : goals) {
      add_condition(goal, terms);
    }
  }
  Addresses goals;
  for (const Address goal : terms.goals()) {
    if (heap_.goal(goal).predicate() != theory_.equality_) {
      goals.push_back(goal);
    } else if (!heap_.unify(heap_.arguments_of(goal), heap_.arguments_of(goal) + 1)) {
      return;
    }
  }
  if (heap_.settle()) {
    image_.add_clause(predicate, packer_.pack(heap_, arguments, goals));
  }
}

void ClauseCompiler::add_condition(const PrologTerm& goal, TermBuilder& terms) {
  if (goal.kind != Kind::chain && goal.kind != Kind::variable) {
    expect_callable(goal);
  }
  const Key key = goal.kind == Kind::variable ? Key("call", 1)
                  : goal.kind == Kind::chain  ? Key(goal.text, 2)
                                              : key_of(goal);
  const Procedure& callee = theory_[theory_.mention(key)];
  PredicateId predicate = callee.predicate;
  if (callee.meaning == Meaning::conjunction) {
    for (const PrologTerm& part : goal.arguments) {
      add_condition(part, terms);
    }
  } else if (callee.meaning == Meaning::disjunction) {
    add_disjunction(goal, terms);
  } else if (callee.meaning == Meaning::unify || callee.meaning == Meaning::fail) {
    predicate = callee.meaning == Meaning::unify ? theory_.equality_ : theory_.falsity_;
  } else if (callee.meaning != Meaning::succeed &&
             !(callee.meaning == Meaning::one_of && add_one_of(goal, terms))) {
    calls_.push_back(add_site(key, goal.offset));
  }
  if (predicate != kNo<PredicateId>) {
    const Addresses arguments = terms.build_arguments(goal.arguments, callee.exact_argument);
    terms.goals().push_back(heap_.add_goal(predicate, arguments));
  }
}

void ClauseCompiler::add_disjunction(const PrologTerm& goal, TermBuilder& terms) {
  const std::vector<PrologTerm> variables = variables_of(goal);
  // Named as the compiler names an `or`, so that a message about it names its owner instead.
  const PredicateId predicate = image_.add_predicate("or0", variables.size());
  for (const PrologTerm& alternative : goal.arguments) {
    add_logical_clause(predicate, variables, {&alternative, 1}, {});
  }
  const Addresses arguments = terms.build_all(variables);
  terms.goals().push_back(heap_.add_goal(predicate, arguments));
}

/// False unless the atoms are written out.
bool ClauseCompiler::add_one_of(const PrologTerm& goal, TermBuilder& terms) {
  const PrologTerm& list = goal.arguments[1];
  std::vector<Cell> atoms;
  for (const PrologTerm& item : list.arguments) {
    if (const Cell cell = heap_.term(terms.build_exact(item)).cell(); is_atom(cell)) {
      atoms.push_back(cell);
    }
  }
  if (list.kind != Kind::list || atoms.size() < list.arguments.size()) {
    return false;
  }
  const Address value = terms.build(goal.arguments[0]);
  terms.goals().push_back(heap_.add_goal(image_.atom_set(std::move(atoms)), std::array{value}));
  return true;
}

}  // namespace ffddm::query
