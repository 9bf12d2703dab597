#include "runtime/solver/rule_terms.hpp"

#include <algorithm>
#include <array>

namespace ffddm {
namespace {

/// What the atom would mean in the grammar: the name of a type without features covers its
/// subtypes.
Address add_as_written(Heap& heap, const TypeSystem& types, SymbolId atom) {
  const Program& program = types.program();
  const auto type = raw(atom) < kFirstAddedSymbol ? types.find(program.name(atom)) : std::nullopt;
  if (!type || types[*type].slots.count > 0) {
    return heap.add_atom(atom);
  }
  const Address sort = heap.add(types.sort_of(*type, heap.domains()));
  const FunctorId functor = types[*type].functor;
  if (functor == kNo<FunctorId>) {
    return sort;
  }
  Addresses arguments(program.functors[functor].arity, sort);
  std::generate(arguments.begin() + 1, arguments.end(), [&] { return heap.add_variable(); });
  return heap.add_structure(functor, arguments);
}

}  // namespace

Addresses add_rule(Solver& solver, RuleId rule, Addresses& goals) {
  const Program& program = solver.database().program();
  Addresses arguments;
  solver.call(program.rules[rule].predicate, arguments, goals);
  auto next = arguments.begin();
  Addresses terms{*next++};
  for (const Daughter& daughter : program.daughters[program.rules[rule].daughters]) {
    terms.push_back(daughter.is_word != 0 ? add_literal(solver.heap(), daughter.name) : *next++);
  }
  return terms;
}

Addresses add_inputs(Heap& heap, const TypeSystem& types, const AddedEntry& entry) {
  const Program& program = types.program();
  const Pattern* const pattern = program.pattern(entry.base);
  const auto names = program.inputs[pattern != nullptr ? pattern->inputs : Range()];
  const auto is_tags = [&](SymbolId name) { return program.name(name) == "tags"; };
  const std::size_t first_tag = names.size() - std::ranges::count_if(names, is_tags);
  Address tags = heap.add_atom(kEmptyList);
  for (std::size_t i = entry.inputs.size(); i-- > first_tag;) {
    const Address tag = add_as_written(heap, types, entry.inputs[i]);
    tags = heap.add_structure(kListFunctor, std::array{tag, tags});
  }
  Addresses inputs;
  auto next = entry.inputs.begin();
  for (const SymbolId name : names) {
    inputs.push_back(is_tags(name) ? tags : add_as_written(heap, types, *next++));
  }
  return inputs;
}

Address add_entry(Solver& solver, const TypeSystem& types, EntryId entry, Addresses& goals) {
  const Program& program = solver.database().program();
  if (const AddedEntry* const added = added_entry(program, entry)) {
    return add_entry(solver, types, *added, goals);
  }
  Addresses arguments;
  solver.call(program.entries[entry].predicate, arguments, goals);
  return arguments.front();
}

Address add_entry(Solver& solver, const TypeSystem& types, const AddedEntry& entry,
                  Addresses& goals) {
  const Program& program = solver.database().program();
  Heap& heap = solver.heap();
  Address value = heap.add_variable();
  if (entry.base != kNo<EntryId>) {
    Addresses arguments = add_inputs(heap, types, entry);
    arguments.insert(arguments.begin(), value);
    goals.push_back(heap.add_goal(program.entries[entry.base].predicate, arguments));
  }
  for (const RuleId rule : entry.rules) {
    const std::array arguments{heap.add_variable(), value};
    goals.push_back(heap.add_goal(program.rules[rule].predicate, arguments));
    value = arguments.front();
  }
  return value;
}

}  // namespace ffddm
