#include "runtime/solver/concatenation.hpp"

#include <array>
#include <set>

namespace ffddm {
namespace {

bool is_cell(Term term) { return term.is_structure() && term.functor() == kListFunctor; }

bool is_identical(Term left, Term right) { return left.identity() == right.identity(); }

/// append([], Y, Y).
bool is_base(Block clause, Concatenation roles) {
  return clause.goal_count() == 0 && clause.root(roles.front).cell() == atom_cell(kEmptyList) &&
         clause.root(roles.back).cell() == kUnbound &&
         is_identical(clause.root(roles.back), clause.root(roles.whole));
}

/// append([H|X], Y, [H|Z]) :- append(X, Y, Z).
bool is_step(Block clause, PredicateId predicate, Concatenation roles) {
  const Term front = clause.root(roles.front);
  const Term whole = clause.root(roles.whole);
  if (clause.goal_count() != 1 || clause.goal(0).predicate() != predicate || !is_cell(front) ||
      !is_cell(whole) || !is_identical(front.argument(0), whole.argument(0))) {
    return false;
  }
  std::set<const Cell*> variables;
  for (const Term term :
       {front.argument(0), front.argument(1), clause.root(roles.back), whole.argument(1)}) {
    if (term.cell() != kUnbound || !variables.insert(term.identity()).second) {
      return false;
    }
  }
  const Goal call = clause.goal(0);
  return is_identical(call.argument(roles.front), front.argument(1)) &&
         is_identical(call.argument(roles.back), clause.root(roles.back)) &&
         is_identical(call.argument(roles.whole), whole.argument(1));
}

}  // namespace

std::optional<Concatenation> find_concatenation(PredicateId predicate,
                                                std::span<const Block> clauses) {
  if (clauses.size() != 2 || clauses[0].root_count() != 3) {
    return std::nullopt;
  }
  const std::size_t base = clauses[0].goal_count() == 0 ? 0 : 1;
  std::array<std::uint32_t, 3> order{0, 1, 2};
  do {
    const Concatenation roles{order[0], order[1], order[2]};
    if (is_base(clauses[base], roles) && is_step(clauses[1 - base], predicate, roles)) {
      return roles;
    }
  } while (std::next_permutation(order.begin(), order.end()));
  return std::nullopt;
}

bool is_closed_list(Term term) {
  // The heap may not be settled yet, so a second walker at half the pace looks out for a cycle.
  Term slow = term;
  for (bool moves = false; is_cell(term); moves = !moves) {
    term = term.argument(1);
    slow = moves ? slow.argument(1) : slow;
    if (is_identical(term, slow)) {
      return false;
    }
  }
  if (is_opaque(term.cell()) && !term.is_wrapper()) {
    term = term.argument(2);
  }
  return term.cell() == atom_cell(kEmptyList);
}

std::optional<Address> join_opaque_lists(Heap& heap, Address goal, Concatenation roles) {
  const Address front = heap.resolve(heap.arguments_of(goal) + roles.front);
  const Address back = heap.arguments_of(goal) + roles.back;
  if (!is_opaque(heap[front]) || !is_closed_list(heap.term(front)) ||
      !is_closed_list(heap.term(back))) {
    return std::nullopt;
  }
  const std::array arguments{front + 1, heap.add_variable(), heap.add_atom(kEmptyList), front,
                             back};
  return heap.add_structure(kOpaqueFunctor, arguments);
}

}  // namespace ffddm
