#include "runtime/program/type_system.hpp"

#include <tsl/robin_set.h>

#include <algorithm>

namespace ffddm {

TypeSystem::TypeSystem(const Program& program)
    : program_(program), by_functor_(program.functors.size(), kUnbound) {
  std::size_t list_types = 0;
  for (std::uint32_t id = 0; id < program.types.size(); ++id) {
    const Type& type = program.types[TypeId{id}];
    if (type.slots.count > 0 || type.parents.count > 0) {
      by_atom_.emplace(atom_cell(type.name), TypeId{id});
    }
    if (type.functor != kNo<FunctorId>) {
      by_functor_[raw(type.functor)] = atom_cell(type.name);
    }
    const auto slots = program.slots[type.slots];
    const auto find = [&](std::string_view name) {
      return std::ranges::find(slots, name, [&](Slot slot) { return program.name(slot.feature); });
    };
    if (find("first") != slots.end() && find("rest") != slots.end()) {
      const bool is_plain =
          program.functors[type.functor].arity == 2 && find("first")->argument == 0;
      own_list_ = list_types++ == 0 && is_plain ? type.functor : kNo<FunctorId>;
    }
  }
}

std::span<const Slot> TypeSystem::slots_of(Cell atom) const {
  const auto type = by_atom_.find(atom);
  return program_.slots[type == by_atom_.end() ? Range() : program_.types[type->second].slots];
}

Cell TypeSystem::types_of(Term structure) const {
  if (!is_sorted(structure)) {
    return by_functor_[raw(structure.functor())];
  }
  const Cell sort = structure.argument(0).cell();
  return is_header(sort) ? kUnbound : sort;
}

std::vector<Cell> TypeSystem::parents_of(Cell atom) const {
  std::vector<Cell> parents;
  if (const auto type = by_atom_.find(atom); type != by_atom_.end()) {
    for (const TypeId parent : program_.parents[program_.types[type->second].parents]) {
      parents.push_back(atom_cell(program_.types[parent].name));
    }
  }
  return parents;
}

std::vector<Cell> TypeSystem::most_general(Cell cell, const Domains& domains) const {
  if (is_atom(cell)) {
    return {cell};
  }
  std::vector<Cell> atoms;
  for (const Cell atom : domains.atoms(cell)) {
    const auto is_member = [&](Cell parent) { return domains.contains(cell, parent); };
    if (std::ranges::none_of(parents_of(atom), is_member)) {
      atoms.push_back(atom);
    }
  }
  std::ranges::sort(atoms, {}, [&](Cell atom) { return program_.name(symbol_of(atom)); });
  return atoms;
}

Cell TypeSystem::below(Cell type, Cell cell, Domains& domains) const {
  std::vector<Cell> rest;
  domains.append_atoms(cell, rest);
  tsl::robin_set<Cell> found{type};
  const auto joins = [&](Cell atom) {
    const auto is_found = [&](Cell parent) { return found.contains(parent); };
    return std::ranges::any_of(parents_of(atom), is_found) && found.insert(atom).second;
  };
  while (std::erase_if(rest, joins) > 0) {
  }
  std::vector<Cell> atoms(found.begin(), found.end());
  return domains.one_of(atoms);
}

}  // namespace ffddm
