#include "src/console/inquiry.hpp"

#include <memory>
#include <string>
#include <utility>

#include "src/console/machine.hpp"
#include "src/console/term_text.hpp"

namespace ffddm::query {

Inquiry::Inquiry(Theory& theory, Definitions& definitions, Host& host, std::uint64_t max_steps,
                 bool is_traced)
    : theory_(theory),
      definitions_(definitions),
      host_(host),
      budget_(max_steps, [&host] { return host.is_interrupted(); }),
      solver_(theory.image().program(), Preserve::values),
      store_(solver_, theory.components(), budget_),
      answers_(theory, solver_, definitions.next_number) {
  solver_.heap().sorts().keep_full_arity();
  if (is_traced) {
    solver_.observe(trace_.emplace(theory, solver_, answers_, [this](const std::string& line) {
      budget_.spend(line.size());
      host_.trace(line);
    }));
  }
}

bool Inquiry::solve(const CompiledClause& goal, std::span<const PrologTerm> variables) {
  Machine machine(theory_, solver_, store_, budget_, [this](std::string_view text) {
    budget_.spend(text.size());
    host_.print(text);
  });
  const Addresses places = machine.start(goal, variables);
  std::uint64_t solutions = 0;
  while (machine.next()) {
    const BlockCells answer = answers_.regroup(store_.project(places));
    show(to_statement(answers_.solution(Block(answer), variables)));
    show_definitions(Block(answer));
    if (!host_.wants_more(++solutions)) {
      break;
    }
  }
  if (solutions == 0) {
    host_.show("false.");
  }
  return solutions > 0;
}

bool Inquiry::transform(const CompiledClause& goal, std::span<const PrologTerm> variables) {
  theory_.check_constraint(goal);
  const Heap::Instance copy = solver_.heap().load(Block(goal.cells));
  Addresses roots;
  Addresses goals;
  copy.append_roots(roots);
  copy.append_goals(goals);
  const Block result = store_.transform(roots, goals, Effort::modular);
  if (result) {
    const BlockCells answer = answers_.regroup(result);
    show(to_statement(answers_.conjunction(Block(answer), variables)));
    show_definitions(Block(answer));
  } else {
    host_.show("false.");
  }
  return static_cast<bool>(result);
}

void Inquiry::list(PredicateId predicate) {
  const std::vector<Block>& clauses = solver_.database()[predicate].clauses;
  for (const Block clause : clauses) {
    show(to_statement(to_term(answers_.clause(answers_.name_of(predicate), clause))));
    show_definitions(clause);
  }
}

// They are all kept before any is shown, since showing may reach the limit.
void Inquiry::show_definitions(Block caller) {
  static const auto source = std::make_shared<const Source>("<answer>", "");
  const std::size_t first = definitions_.clauses.size();
  for (Clause& clause : answers_.definitions(caller, shown_)) {
    definitions_.clauses.emplace_back(std::move(clause)).source = source;
  }
  for (std::size_t i = first; i < definitions_.clauses.size(); ++i) {
    show("    " + to_statement(to_term(definitions_.clauses[i])));
  }
}

void Inquiry::show(const std::string& line) {
  host_.show(line);
  budget_.spend(line.size());
}

}  // namespace ffddm::query
