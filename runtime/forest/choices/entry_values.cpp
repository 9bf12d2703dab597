#include "runtime/forest/choices/entry_values.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "runtime/solver/rule_terms.hpp"

namespace ffddm {
namespace {

constexpr std::size_t kMaxEntryCases = 10'000;

}  // namespace

bool PathValues::is_within(std::span<const std::int64_t> allowed) const {
  return !is_free && !has_other && std::ranges::includes(allowed, names);
}

bool PathValues::meets(std::span<const std::int64_t> wanted) const {
  return std::ranges::any_of(wanted, [&](std::int64_t name) {
    return is_free || std::ranges::binary_search(names, name);
  });
}

const PathValues& EntryValues::at(EntryId entry, const Path& path) {
  if (const auto known = known_.find({entry, path}); known != known_.end()) {
    return known->second;
  }
  solver_.heap().clear();
  solver_.begin_task();
  Addresses goals;
  Cases cases;
  add_case(add_entry(solver_, types_, entry, goals), goals, cases);
  PathValues values;
  for (const std::string& feature : path) {
    for (const BlockCells& block : resolve(std::exchange(cases, {}))) {
      follow(Block(block), feature, values, cases);
    }
  }
  for (const BlockCells& block : resolve(std::move(cases))) {
    add_names(Block(block), values);
  }
  std::ranges::sort(values.names);
  values.names.erase(std::unique(values.names.begin(), values.names.end()), values.names.end());
  return known_.emplace(std::pair(entry, path), std::move(values)).first->second;
}

/// Unfolds goals until no term is a variable that they constrain. A case that comes round again
/// adds nothing.
EntryValues::Cases EntryValues::resolve(Cases cases) {
  Cases resolved;
  for (Cases met; !cases.empty();) {
    const auto [next, is_new] = met.insert(std::move(cases.extract(cases.begin()).value()));
    if (met.size() > kMaxEntryCases) {
      throw LimitError(
          fmt::format("an entry has more than {} cases for one feature", kMaxEntryCases));
    }
    if (const Block block(*next); !block.root(0).is_variable() || !first_to_unfold(block)) {
      resolved.insert(*next);
    } else if (is_new) {
      unfold(block, cases);
    }
  }
  return resolved;
}

std::optional<std::uint32_t> EntryValues::first_to_unfold(Block block) {
  for (std::uint32_t i = 0; i < block.goal_count(); ++i) {
    if (!solver_.database()[block.goal(i).predicate()].waits) {
      return i;
    }
  }
  return std::nullopt;
}

void EntryValues::unfold(Block block, Cases& out) {
  Heap& heap = solver_.heap();
  const Trial whole(heap);
  const Heap::Instance copy = heap.load(block);
  Addresses others;
  copy.append_goals(others);
  const auto chosen = others.begin() + first_to_unfold(block).value_or(0);
  const Address goal = *chosen;
  others.erase(chosen);
  for (const Block clause : solver_.database()[heap.goal(goal).predicate()].clauses) {
    const Trial trial(heap);
    Addresses goals = others;
    if (solver_.reducer().unfold(goal, clause, goals)) {
      add_case(copy.root(0), goals, out);
    }
  }
}

void EntryValues::follow(Block block, std::string_view feature, PathValues& values, Cases& out) {
  const Term term = block.root(0);
  const auto is_wanted = [&](Slot slot) { return program_.name(slot.feature) == feature; };
  if (!term.is_structure()) {
    values.has_other = true;
    values.is_free = values.is_free || term.cell() == kUnbound;
  } else if (term.functor() != kListFunctor) {
    for (const Cell type : types_of(block)) {
      const auto slots = types_.slots_of(type);
      if (const auto slot = std::ranges::find_if(slots, is_wanted);
          slot != slots.end() && slot->argument < term.arity()) {
        add_argument(block, types_.is_sorted(term) ? type : kUnbound, slot->argument, out);
      } else {
        values.has_other = true;
      }
    }
  } else if (feature == "first" || feature == "rest") {
    add_argument(block, kUnbound, feature == "first" ? 0 : 1, out);
  } else {
    values.has_other = true;
  }
}

std::vector<Cell> EntryValues::types_of(Block structure) {
  const Term term = structure.root(0);
  if (!types_.is_sorted(term)) {
    return {types_.types_of(term)};
  }
  Cases cases;
  add_argument(structure, kUnbound, 0, cases);
  std::vector<Cell> types;
  for (const BlockCells& block : resolve(std::move(cases))) {
    if (const Cell sort = Block(block).root(0).cell(); is_atom(sort) || is_domain(sort)) {
      solver_.heap().domains().append_atoms(sort, types);
      continue;
    }
    for (const Type& type : program_.types) {
      if (type.functor == term.functor()) {
        types.push_back(atom_cell(type.name));
      }
    }
  }
  return types;
}

void EntryValues::add_argument(Block structure, Cell type, std::uint32_t argument, Cases& out) {
  Heap& heap = solver_.heap();
  const Trial trial(heap);
  const Heap::Instance copy = heap.load(structure);
  Addresses goals;
  copy.append_goals(goals);
  const Address arguments = heap.resolve(copy.root(0)) + 1;
  if (type == kUnbound || heap.unify(arguments, heap.add(type))) {
    add_case(arguments + argument, goals, out);
  }
}

void EntryValues::add_case(Address term, Addresses& goals, Cases& out) {
  if (const Block block = solver_.project({&term, 1}, goals, Effort::full)) {
    out.insert(block.copy());
  }
}

void EntryValues::add_names(Block block, PathValues& values) {
  const Term term = block.root(0);
  std::vector<Cell> atoms;
  if (term.cell() == kUnbound) {
    values.is_free = true;
  } else if (!term.is_structure()) {
    solver_.heap().domains().append_atoms(term.cell(), atoms);
  } else if (term.functor() == kListFunctor) {
    values.has_other = true;
  } else {
    atoms = types_of(block);
  }
  values.is_reached = true;
  values.has_structure = values.has_structure || types_.is_list_cell(term);
  for (const Cell atom : atoms) {
    const SymbolId name = symbol_of(atom);
    values.names.push_back(raw(name) < kFirstAddedSymbol ? raw(name)
                                                         : text_key(program_.name(name)));
    values.has_structure = values.has_structure || !types_.slots_of(atom).empty();
  }
}

}  // namespace ffddm
