#include "src/console/clause.hpp"

#include <tsl/robin_set.h>

namespace ffddm::query {
namespace {

bool is_constrained(const PrologTerm& term) { return term.is_disjunction() && !term.is_bracketed; }

std::vector<PrologTerm> conjuncts(PrologTerm term) {
  if (term.is_conjunction()) {
    return std::move(term.arguments);
  }
  std::vector<PrologTerm> one;
  one.push_back(std::move(term));
  return one;
}

/// Takes `; Constraint` off a term.
std::vector<PrologTerm> take_constraint(PrologTerm& term) {
  if (!is_constrained(term)) {
    return {};
  }
  std::vector<PrologTerm> sides = std::move(term.arguments);
  if (sides.size() > 2) {
    throw Misread(sides[2].offset,
                  "only one ';' can introduce the constraint; a disjunction goes in parentheses");
  }
  if (sides[0].is("->", 2) && !sides[0].is_bracketed) {
    throw Misread(
        sides[0].offset,
        "here ';' would introduce a constraint; write (If -> Then ; Else) in parentheses");
  }
  term = std::move(sides[0]);
  return conjuncts(std::move(sides[1]));
}

void add_variables(const PrologTerm& term, tsl::robin_set<std::string_view>& seen,
                   std::vector<PrologTerm>& variables) {
  if (term.kind == Kind::variable && term.text != "_" && seen.insert(term.text).second) {
    variables.push_back(term);
  }
  for (const PrologTerm& argument : term.arguments) {
    add_variables(argument, seen, variables);
  }
}

}  // namespace

Diagnostic Source::at(Offset offset, std::string message, Diagnostic::Severity severity) const {
  Diagnostic diagnostic = file_.at(offset, std::move(message), severity);
  diagnostic.line += first_line_ - 1;
  return diagnostic;
}

Clause to_clause(PrologTerm term, std::shared_ptr<const Source> source) {
  Clause clause{std::move(source)};
  if (term.is(":-", 2)) {
    clause.head = std::move(term.arguments[0]);
    clause.constraint = take_constraint(term.arguments[1]);
    clause.body = conjuncts(std::move(term.arguments[1]));
  } else {
    term.is_bracketed = false;
    clause.constraint = take_constraint(term);
    clause.head = std::move(term);
  }
  if (!clause.head.is_callable()) {
    throw Misread(clause.head.offset, "expected a clause's head, such as p(X)");
  }
  return clause;
}

Clause to_goal(PrologTerm term, std::shared_ptr<const Source> source) {
  Clause goal{std::move(source), {Kind::list, term.offset, {}, variables_of(term)}};
  std::erase_if(goal.head.arguments, [](const PrologTerm& each) { return each.text[0] == '_'; });
  goal.constraint = take_constraint(term);
  goal.body = conjuncts(std::move(term));
  return goal;
}

PrologTerm to_term(Clause clause) {
  const bool has_body = !clause.body.empty();
  PrologTerm term =
      has_body ? make_conjunction(std::move(clause.body)) : std::exchange(clause.head, {});
  if (!clause.constraint.empty()) {
    term = make_pair(std::move(term), ";", make_conjunction(std::move(clause.constraint)));
  }
  return has_body ? make_pair(std::move(clause.head), ":-", std::move(term)) : term;
}

std::vector<PrologTerm> variables_of(const PrologTerm& term) {
  tsl::robin_set<std::string_view> seen;
  std::vector<PrologTerm> variables;
  add_variables(term, seen, variables);
  return variables;
}

PrologTerm make_compound(std::string_view name, std::vector<PrologTerm> arguments) {
  const Kind kind = arguments.empty() ? Kind::atom : Kind::compound;
  return {kind, 0, std::string(name), std::move(arguments)};
}

PrologTerm make_pair(PrologTerm left, std::string_view name, PrologTerm right) {
  std::vector<PrologTerm> sides;
  sides.push_back(std::move(left));
  sides.push_back(std::move(right));
  return make_compound(name, std::move(sides));
}

PrologTerm make_conjunction(std::vector<PrologTerm> goals) {
  if (goals.size() > 1) {
    return {Kind::chain, 0, ",", std::move(goals)};
  }
  return goals.empty() ? make_atom("true") : std::move(goals.front());
}

}  // namespace ffddm::query
