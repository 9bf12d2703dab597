#include "src/console/answers.hpp"

#include <algorithm>
#include <iterator>
#include <queue>
#include <utility>

namespace ffddm::query {
namespace {

void append(std::vector<PrologTerm>& to, std::vector<PrologTerm> more) {
  std::ranges::move(more, std::back_inserter(to));
}

std::uint32_t root_of(Term variable, Block block) {
  std::uint32_t root = 0;
  while (root < block.root_count() && block.root(root).identity() != variable.identity()) {
    ++root;
  }
  return root;
}

}  // namespace

Renderer Answers::renderer(Block block, std::string_view prefix) {
  return {theory_.image(), solver_.heap().domains(), block, prefix};
}

std::string Answers::name_of(PredicateId predicate) {
  if (theory_.is_named(predicate)) {
    return std::string(theory_.image().name(predicate));
  }
  std::string& name = names_[predicate];
  while (name.empty() || theory_.mentions(name)) {
    name = "c" + std::to_string(next_number_++);
  }
  return name;
}

/// Folding `member(X, L)` gives a copy of member. This is the call that such a copy stands for.
std::optional<Goal> Answers::original_call(PredicateId predicate) {
  const Block folded = solver_.database()[predicate].folded;
  if (!folded || folded.goal_count() != 1 || folded.goal(0).arity() != folded.root_count() ||
      !theory_.is_named(folded.goal(0).predicate())) {
    return std::nullopt;
  }
  std::set<std::uint32_t> roots;
  for (std::uint32_t i = 0; i < folded.root_count(); ++i) {
    const Term argument = folded.goal(0).argument(i);
    const std::uint32_t root = root_of(argument, folded);
    if (argument.cell() != kUnbound || root == folded.root_count() || !roots.insert(root).second) {
      return std::nullopt;
    }
  }
  return folded.goal(0);
}

PrologTerm Answers::goal(Goal goal, Renderer& renderer) {
  const Definition& definition = solver_.database()[goal.predicate()];
  const std::optional<Goal> original = original_call(goal.predicate());
  std::vector<PrologTerm> arguments;
  for (std::uint32_t i = 0; i < goal.arity(); ++i) {
    const std::uint32_t from = original ? root_of(original->argument(i), definition.folded) : i;
    const Term argument = goal.argument(from);
    arguments.push_back(renderer.render(argument));
    if (definition.normal_arguments && (*definition.normal_arguments)[from] == argument.cell()) {
      renderer.leave_unsaid(argument);
    }
  }
  return make_compound(name_of((original ? *original : goal).predicate()), std::move(arguments));
}

std::vector<PrologTerm> Answers::constraint(Block block, Renderer& renderer,
                                            std::vector<PrologTerm>& equations) {
  std::vector<PrologTerm> goals;
  for (std::uint32_t i = 0; i < block.goal_count(); ++i) {
    goals.push_back(goal(block.goal(i), renderer));
  }
  append(equations, renderer.take_equations());
  std::vector<PrologTerm> all = renderer.take_domains();
  append(all, std::move(goals));
  return all;
}

Clause Answers::bindings(Block block, std::span<const PrologTerm> variables) {
  Renderer terms = renderer(block, "_");
  std::vector<bool> is_owner;
  for (std::uint32_t i = 0; i < block.root_count(); ++i) {
    is_owner.push_back(terms.offer_name(block.root(i), variables[i].text));
  }
  Clause shown;
  for (std::uint32_t i = 0; i < block.root_count(); ++i) {
    const Term value = block.root(i);
    if (!is_owner[i] || value.is_structure()) {
      shown.body.push_back(
          make_pair(variables[i], "=", is_owner[i] ? terms.spell_out(value) : terms.render(value)));
    }
  }
  shown.constraint = constraint(block, terms, shown.body);
  return shown;
}

PrologTerm Answers::solution(Block block, std::span<const PrologTerm> variables) {
  Clause shown = bindings(block, variables);
  shown.head = make_conjunction(std::exchange(shown.body, {}));
  return to_term(std::move(shown));
}

PrologTerm Answers::conjunction(Block block, std::span<const PrologTerm> variables) {
  Clause shown = bindings(block, variables);
  append(shown.body, std::move(shown.constraint));
  return make_conjunction(std::move(shown.body));
}

Clause Answers::clause(const std::string& name, Block block) {
  Renderer terms = renderer(block, "");
  std::vector<PrologTerm> arguments;
  for (std::uint32_t i = 0; i < block.root_count(); ++i) {
    arguments.push_back(terms.render(block.root(i)));
  }
  Clause clause{nullptr, make_compound(name, std::move(arguments))};
  append(clause.body, constraint(block, terms, clause.body));
  return clause;
}

bool Answers::is_new(PredicateId predicate) {
  return !theory_.is_named(predicate) && !original_call(predicate);
}

std::vector<Clause> Answers::definitions(Block block, std::set<PredicateId>& shown) {
  std::queue<std::pair<PredicateId, std::uint32_t>> agenda;
  const auto note_calls = [&](Block caller) {
    for (std::uint32_t i = 0; i < caller.goal_count(); ++i) {
      const PredicateId callee = caller.goal(i).predicate();
      if (is_new(callee) && shown.insert(callee).second) {
        agenda.emplace(callee, caller.goal(i).arity());
      }
    }
  };
  note_calls(block);
  std::vector<Clause> clauses;
  for (; !agenda.empty(); agenda.pop()) {
    const auto [predicate, arity] = agenda.front();
    const std::size_t before = clauses.size();
    for (const Block each : solver_.database()[predicate].clauses) {
      if (const BlockCells cells = regroup(each); !cells.empty()) {
        clauses.push_back(clause(name_of(predicate), Block(cells)));
        note_calls(Block(cells));
      }
    }
    if (clauses.size() == before) {
      clauses.push_back({nullptr,
                         make_compound(name_of(predicate), {arity, make_variable("_")}),
                         {make_atom("fail")}});
    }
  }
  return clauses;
}

}  // namespace ffddm::query
