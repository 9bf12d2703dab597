#include "runtime/solver/rule_terms.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "runtime/program/closings.hpp"
#include "runtime/program/entry_tokens.hpp"

namespace ffddm {
namespace {

/// Copies what overrides leave alone. A variable may turn out to hold a structure that they change,
/// and a structure may be reached by any path, so only a feature's name says that it is safe.
class Loosener {
 public:
  Loosener(Heap& heap, const Program& program, const Closing& closing) : heap_(heap) {
    for (const Type& type : program.types) {
      for (const Slot& slot : program.slots[type.slots]) {
        for (const Override& each : closing.overrides) {
          if (std::ranges::count(each.path, slot.feature) > 0) {
            is_last_[{type.functor, slot.argument}] |= each.path.back() == slot.feature;
          }
        }
      }
    }
  }

  Address loosen(Address term) {
    term = heap_.resolve(term);
    const Cell header = heap_[term];
    if (!is_header(header) || structures_left_ == 0) {
      return is_atom(header) ? term : heap_.add_variable();
    }
    --structures_left_;
    Addresses arguments;
    for (std::uint32_t i = 0; i < arity_of(header); ++i) {
      const auto change = is_last_.find({functor_of(header), i});
      const bool is_safe =
          change == is_last_.end() || (!change->second && heap_.term(term + 1 + i).is_structure());
      arguments.push_back(is_safe ? loosen(term + 1 + i) : heap_.add_variable());
    }
    if (heap_.sorts().has_mark(header)) {
      arguments[kMarkArgument] = heap_.add_atom(kEmptyList);
    }
    return heap_.add_structure(functor_of(header), arguments);
  }

 private:
  Heap& heap_;
  /// For each argument on an overridden path: whether some such path ends with it.
  std::map<std::pair<FunctorId, std::uint32_t>, bool> is_last_;
  std::uint32_t structures_left_ = 200;
};

}  // namespace

Address add_as_written(Heap& heap, const TypeSystem& types, SymbolId atom) {
  const Program& program = types.program();
  const auto type = raw(atom) < kFirstAddedSymbol ? types.find(program.name(atom)) : std::nullopt;
  return !type || types[*type].slots.count > 0 ? heap.add_atom(atom)
                                               : add_blank(heap, types, *type);
}

Address add_blank(Heap& heap, const Program& program, FunctorId functor, Cell sort) {
  const Cell whole = header_cell(functor, program.functors[functor].arity);
  const Cell header = sort == kUnbound ? whole : heap.sorts().fit(whole, sort, heap.domains());
  const Address structure = heap.add(header);
  for (std::uint32_t i = 0; i < arity_of(header); ++i) {
    heap.add(i == kSortArgument ? sort : kUnbound);
  }
  return structure;
}

Address add_blank(Heap& heap, const TypeSystem& types, TypeId type) {
  const Cell sort = types.sort_of(type, heap.domains());
  const FunctorId functor = types[type].functor;
  const Program& program = types.program();
  return functor == kNo<FunctorId>
             ? heap.add(sort)
             : add_blank(heap, program, functor,
                         program.functors[functor].sorted != 0 ? sort : kUnbound);
}

Addresses add_rule_as_written(Solver& solver, RuleId rule, Addresses& goals) {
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

Addresses add_rule(Solver& solver, RuleId rule, Addresses& goals) {
  Addresses terms = add_rule_as_written(solver, rule, goals);
  const Program& program = solver.database().program();
  const ClosingId id =
      program.closings ? program.closings->of(program.rules[rule]) : kNo<ClosingId>;
  if (id != kNo<ClosingId> && !(*program.closings)[id].overrides.empty()) {
    terms.front() = Loosener(solver.heap(), program, (*program.closings)[id]).loosen(terms.front());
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

Address add_tokens(Solver& solver, const AddedEntry& entry, Addresses& goals) {
  Heap& heap = solver.heap();
  if (!entry.tokens) {
    return heap.add_variable();
  }
  std::map<Cell, Cell> own_domains;
  std::vector<Cell> atoms;
  for (const auto& [domain, members] : entry.tokens->domains) {
    atoms = *members;
    own_domains[domain] = heap.domains().one_of(atoms);
  }
  Factoring::Rows rows = entry.tokens->alternatives;
  rows.insert(rows.begin(), entry.tokens->cells);
  for (BlockCells& row : rows) {
    for (Cell& cell : std::span(row).subspan(Block::kFirstRoot)) {
      cell = is_domain(cell) ? own_domains.at(cell) : cell;
    }
  }
  const Heap::Instance copy = heap.load(Block(
      rows.size() == 1 ? std::move(rows.front()) : solver.factoring().disjoin(std::move(rows))));
  copy.append_goals(goals);
  return copy.root(0);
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
  Address value = add_tokens(solver, entry, goals);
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
