#include "runtime/solver/database.hpp"

#include <tsl/robin_set.h>

#include <algorithm>
#include <utility>

#include "ffddm/error.hpp"

namespace ffddm {

Definition& Database::given(PredicateId predicate) {
  if (const auto known = given_by_id_.find(predicate); known != given_by_id_.end()) {
    return *known->second;
  }
  Definition& definition = given_.emplace_back();
  const Range clauses = program_.predicates[predicate].clauses;
  for (std::uint32_t i = 0; i < clauses.count; ++i) {
    definition.clauses.push_back(program_.clause(ClauseId{clauses.first + i}));
  }
  definition.recursive = reaches_recursion(predicate);
  classify(predicate, definition);
  definition.concatenation = find_concatenation(predicate, definition.clauses);
  given_by_id_.emplace(predicate, &definition);
  return definition;
}

void Database::classify(PredicateId predicate, Definition& definition) {
  if (is_difference(program_, predicate)) {
    if (definition.recursive) {
      throw LimitError("what a difference forbids cannot be recursive");
    }
    definition.forbidden = std::move(definition.clauses);
    make_waiting(definition, program_.predicates[predicate].arity);
  } else {
    find_domain(definition);
  }
}

void Database::make_waiting(Definition& definition, std::uint32_t arity) {
  BlockCells fact(Block::kFirstRoot + arity, kUnbound);
  fact.front() = arity;
  definition.clauses = {keep(Block(fact))};
  definition.waits = true;
}

void Database::find_domain(Definition& definition) {
  std::vector<Cell> atoms;
  for (const Block clause : definition.clauses) {
    if (clause.root_count() != 1 || clause.goal_count() != 0) {
      return;
    }
    const Cell cell = clause.root(0).cell();
    if (!is_atom(cell) && !is_domain(cell)) {
      return;
    }
    domains_.append_atoms(cell, atoms);
  }
  if (!atoms.empty()) {
    definition.domain = domains_.one_of(atoms);
  }
}

// A depth-first search in which a predicate counts as recursive while it is on the path, so that
// meeting it again marks the caller.
bool Database::reaches_recursion(PredicateId start) {
  struct Visit {
    PredicateId predicate;
    std::vector<PredicateId> callees;
    bool recursive = false;
  };
  std::vector<Visit> path;
  const auto enter = [&](PredicateId predicate) {
    recursive_[predicate] = true;
    path.push_back({predicate, callees_of(program_, predicate)});
  };
  if (!recursive_.contains(start)) {
    enter(start);
  }
  while (!path.empty()) {
    Visit& visit = path.back();
    if (visit.callees.empty()) {
      recursive_[visit.predicate] = visit.recursive;
      path.pop_back();
    } else if (const auto known = recursive_.find(visit.callees.back());
               known != recursive_.end()) {
      visit.recursive |= known->second;
      visit.callees.pop_back();
    } else {
      enter(visit.callees.back());
    }
  }
  return recursive_[start];
}

bool Database::is_normal(const Heap& heap, Address goal) {
  const PredicateId predicate = heap.goal(goal).predicate();
  if (!is_derived(predicate) || !derived(predicate).normal_arguments) {
    return false;
  }
  const CellNotes::Sheet seen = seen_.reset(heap.size());
  const Cell* const cells = heap.data();
  Address next = heap.arguments_of(goal);
  for (const Cell expected : *derived(predicate).normal_arguments) {
    Address argument = next++;
    if (follow_links(cells, argument) != expected || seen.has(argument)) {
      return false;
    }
    seen.set(argument, 0);
  }
  return true;
}

PredicateId Database::intern(std::span<const BlockCells> clauses, std::vector<Cell> arguments) {
  absl::InlinedVector<std::uint32_t, 16> numbers;
  for (const BlockCells& clause : clauses) {
    numbers.push_back(blocks_.intern(clause).index);
  }
  auto sorted = numbers;
  std::ranges::sort(sorted);
  const auto [index, is_new] = clause_sets_.intern(sorted);
  if (!is_new) {
    return interned_[index];
  }
  interned_.push_back(add());
  Definition& definition = derived(interned_.back());
  definition.normal_arguments = std::move(arguments);
  definition.clauses.reserve(numbers.size());
  for (const std::uint32_t number : numbers) {
    const Block clause = definition.clauses.emplace_back(blocks_[number]);
    definition.hides_values |=
        std::ranges::any_of(clause.cells().subspan(Block::kFirstRoot), is_opaque);
    for (std::uint32_t i = 0; i < clause.goal_count(); ++i) {
      const Definition& callee = (*this)[clause.goal(i).predicate()];
      definition.hides_values |= callee.hides_values;
      if (callee.recursive) {
        definition.recursive = true;
        definition.origin = callee.origin;
      }
    }
  }
  return interned_.back();
}

PredicateId Database::add() {
  derived_.push_back(std::make_unique<Definition>());
  return PredicateId{first_derived_ + static_cast<std::uint32_t>(derived_.size()) - 1};
}

void Database::replace(PredicateId predicate, std::span<const BlockCells> clauses) {
  Definition& definition = given(predicate);
  definition.clauses.clear();
  for (const BlockCells& clause : clauses) {
    definition.clauses.push_back(keep(Block(clause)));
  }
  classify(predicate, definition);
}

Block Database::keep(Block block) { return Block(blocks_[blocks_.intern(block.cells()).index]); }

std::string_view Database::recursive_macro(PredicateId predicate) {
  if (predicate != kNo<PredicateId> && is_derived(predicate)) {
    predicate = derived(predicate).origin;
  }
  if (predicate == kNo<PredicateId> || is_derived(predicate) || !reaches_recursion(predicate)) {
    return kTypeConstraint;
  }
  // The first time round reaches a cycle. The second finds a macro on it.
  for (const bool stop_at_macro : {false, true}) {
    for (tsl::robin_set<PredicateId> passed; passed.insert(predicate).second;) {
      if (stop_at_macro && !is_inline_disjunction(program_, predicate)) {
        break;
      }
      const std::vector<PredicateId> called = callees_of(program_, predicate);
      predicate = *std::ranges::find_if(called, [&](auto id) { return reaches_recursion(id); });
    }
  }
  return program_.name(program_.predicates[predicate].name);
}

std::size_t Database::bytes() const {
  constexpr std::size_t kTypicalLists = 128;
  return blocks_.bytes() + clause_sets_.bytes() +
         (given_.size() + derived_.size()) * (sizeof(Definition) + kTypicalLists);
}

}  // namespace ffddm
