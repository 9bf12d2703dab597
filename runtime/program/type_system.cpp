#include "runtime/program/type_system.hpp"
#include "runtime/program/reserved.hpp"

#include <tsl/robin_set.h>

#include <algorithm>
#include <set>

namespace ffddm {

void add_sorts(const Program& program, Sorts& sorts) {
  if (std::ranges::none_of(program.functors, &Functor::sorted)) {
    return;
  }
  for (const Type& type : program.types) {
    if (type.functor != kNo<FunctorId> && program.functors[type.functor].sorted != 0) {
      std::uint32_t last = kSortArgument;
      for (const Slot& slot : program.slots[type.slots]) {
        last = std::max(last, slot.argument);
      }
      sorts.add_type(atom_cell(type.name), type.functor, last + 1);
    }
  }
  for (const TypeConstraint& constraint : program.constraints) {
    sorts.add_marks(program.types[constraint.type].functor);
  }
}

TypeSystem::TypeSystem(const Program& program)
    : program_(program), by_functor_(program.functors.size(), kUnbound) {
  for (const TypeConstraint& constraint : program.constraints) {
    marked_.insert(program.types[constraint.type].functor);
  }
  for (const TypeId parent : program.parents) {
    by_atom_.emplace(atom_cell(program.types[parent].name), parent);
  }
  std::size_t list_types = 0;
  for (std::uint32_t id = 0; id < program.types.size(); ++id) {
    const Type& type = program.types[TypeId{id}];
    if (type.functor != kNo<FunctorId> || type.parents.count > 0) {
      by_atom_.emplace(atom_cell(type.name), TypeId{id});
    }
    if (type.functor != kNo<FunctorId>) {
      by_functor_[raw(type.functor)] = atom_cell(type.name);
    }
    const auto slots = program.slots[type.slots];
    const auto slot_of = [&](std::string_view name) {
      return std::ranges::find(slots, name, [&](Slot slot) { return program.name(slot.feature); });
    };
    if (slot_of("first") != slots.end() && slot_of("rest") != slots.end()) {
      const bool is_plain =
          program.functors[type.functor].arity == 2 && slot_of("first")->argument == 0;
      list_functor_ = list_types++ == 0 && is_plain ? type.functor : kNo<FunctorId>;
    }
  }
}

const TypeSystem::Catalogue& TypeSystem::catalogue() const {
  if (catalogue_) {
    return *catalogue_;
  }
  Catalogue& made = catalogue_.emplace(Catalogue{});
  for (std::uint32_t number = 0; number < program_.types.size(); ++number) {
    const TypeId id{number};
    const Type& type = program_.types[id];
    made.by_name.emplace(made.names.emplace_back(name(id)), id);
    for (const Slot& slot : program_.slots[type.slots]) {
      Set& holders = made.holders[program_.name(slot.feature)];
      if (holders.empty() && !reserved::is_hidden(program_.name(slot.feature))) {
        made.features.push_back(program_.name(slot.feature));
      }
      holders.push_back(id);
    }
    if (type.functor != kNo<FunctorId>) {
      made.structures.push_back(id);
      made.by_functor[type.functor].push_back(id);
    }
  }
  return made;
}

std::optional<TypeId> TypeSystem::find(std::string_view name) const {
  const auto found = catalogue().by_name.find(name);
  return found == catalogue().by_name.end() ? std::nullopt : std::optional(found->second);
}

TypeSystem::Set TypeSystem::with_functor(FunctorId functor) const {
  return catalogue().by_functor.contains(functor) ? catalogue().by_functor.at(functor) : Set();
}

TypeSystem::Set TypeSystem::subtypes(TypeId type) const {
  Set found{type};
  std::vector<bool> is_found(program_.types.size());
  for (std::size_t done = 0; done < found.size(); ++done) {
    for (const TypeId child : children_of(found[done])) {
      if (!is_found[raw(child)]) {
        is_found[raw(child)] = true;
        found.push_back(child);
      }
    }
  }
  std::ranges::sort(found);
  return found;
}

Cell TypeSystem::sort_of(TypeId type, Domains& domains) const {
  std::vector<Cell> names;
  for (const TypeId subtype : subtypes(type)) {
    names.push_back(atom_cell(program_.types[subtype].name));
  }
  return domains.one_of(names);
}

const TypeSystem::Set& TypeSystem::children_of(TypeId type) const {
  if (children_.empty()) {
    children_.resize(program_.types.size());
    for (std::uint32_t id = 0; id < program_.types.size(); ++id) {
      for (const TypeId parent : program_.parents[program_.types[TypeId{id}].parents]) {
        children_[raw(parent)].push_back(TypeId{id});
      }
    }
  }
  return children_[raw(type)];
}

TypeSystem::Set TypeSystem::with_features(Set types,
                                          std::span<const std::string_view> features) const {
  for (const std::string_view feature : features) {
    const auto holders = catalogue().holders.find(feature);
    std::erase_if(types, [&](TypeId type) {
      return holders == catalogue().holders.end() ||
             !std::ranges::binary_search(holders->second, type);
    });
  }
  return types;
}

std::optional<TypeId> TypeSystem::top_of(const Set& types) const {
  const auto is_member = [&](TypeId type) { return std::ranges::binary_search(types, type); };
  const auto top = std::ranges::find_if(types, [&](TypeId type) {
    return std::ranges::none_of(program_.parents[program_.types[type].parents], is_member);
  });
  return top != types.end() && subtypes(*top) == types ? std::optional(*top) : std::nullopt;
}

std::uint32_t TypeSystem::argument_of(TypeId type, std::string_view feature) const {
  const auto slots = program_.slots[program_.types[type].slots];
  return std::ranges::find(slots, feature, [&](Slot slot) { return program_.name(slot.feature); })
      ->argument;
}

std::optional<std::string_view> TypeSystem::feature_at(TypeId type, std::uint32_t argument) const {
  const auto slots = program_.slots[program_.types[type].slots];
  const auto slot = std::ranges::find(slots, argument, &Slot::argument);
  return slot == slots.end() ? std::nullopt : std::optional(program_.name(slot->feature));
}

bool TypeSystem::is_more_than_atom(TypeId type) const {
  const Type& record = program_.types[type];
  return record.slots.count == 0 &&
         (record.functor != kNo<FunctorId> || !children_of(type).empty());
}

TypeId TypeSystem::type_of(Cell atom) const {
  const auto type = by_atom_.find(atom);
  return type == by_atom_.end() ? kNo<TypeId> : type->second;
}

std::span<const Slot> TypeSystem::slots_of(Cell atom) const {
  const TypeId type = type_of(atom);
  return program_.slots[type == kNo<TypeId> ? Range() : program_.types[type].slots];
}

Cell TypeSystem::types_of(Term structure) const {
  if (!is_sorted(structure)) {
    return by_functor_[raw(structure.functor())];
  }
  const Cell sort = structure.argument(0).cell();
  return is_header(sort) ? kUnbound : sort;
}

template <typename Test>
bool TypeSystem::has_parent(Cell atom, Test test) const {
  const TypeId type = type_of(atom);
  return type != kNo<TypeId> &&
         std::ranges::any_of(program_.parents[program_.types[type].parents], [&](TypeId parent) {
           return test(atom_cell(program_.types[parent].name));
         });
}

TypeSystem::Outline& TypeSystem::outline_of(std::span<const Cell> atoms) const {
  constexpr std::size_t kFewTypes = 16;
  const std::size_t index = atoms.size() > kFewTypes ? 1 + large_sets_.intern(atoms).index : 0;
  outlines_.resize(1 + large_sets_.size());
  outlines_.front() = {};
  return outlines_[index];
}

std::vector<Cell> TypeSystem::most_general(Cell cell, const Domains& domains) const {
  if (is_atom(cell)) {
    return {cell};
  }
  auto& known = outline_of(domains.atoms(cell)).most_general;
  if (known) {
    return *known;
  }
  std::vector<Cell>& atoms = known.emplace();
  const std::span<const Cell> members = domains.atoms(cell);
  // The names of types come early, so there are few symbols between the members.
  constexpr std::size_t kSymbolsPerMember = 512;
  const std::size_t first = raw(symbol_of(members.front()));
  const std::size_t span = raw(symbol_of(members.back())) - first + 1;
  std::vector<bool> has(span <= kSymbolsPerMember * members.size() ? span : 0);
  for (const Cell atom : has.empty() ? std::span<const Cell>() : members) {
    has[raw(symbol_of(atom)) - first] = true;
  }
  const auto is_member = [&](Cell parent) {
    const std::size_t place = raw(symbol_of(parent)) - first;
    return has.empty() ? domains.contains(cell, parent) : place < span && has[place];
  };
  for (const Cell atom : members) {
    if (!has_parent(atom, is_member)) {
      atoms.push_back(atom);
    }
  }
  std::ranges::sort(atoms, {}, [&](Cell atom) { return program_.name(symbol_of(atom)); });
  return atoms;
}

std::vector<Cell> TypeSystem::gaps_in(Cell cell, const Domains& domains) const {
  const std::span<const Cell> atoms = is_atom(cell) ? std::span(&cell, 1) : domains.atoms(cell);
  auto& known = outline_of(atoms).gaps;
  if (known) {
    return *known;
  }
  std::set<Cell> gaps;
  for (const Cell atom : atoms) {
    const TypeId type = type_of(atom);
    for (const TypeId id : type == kNo<TypeId> ? std::span<const TypeId>() : children_of(type)) {
      if (const Cell child = atom_cell(program_.types[id].name);
          is_atom(cell) || !domains.contains(cell, child)) {
        gaps.insert(child);
      }
    }
  }
  std::vector<Cell>& general = known.emplace();
  std::ranges::copy_if(gaps, std::back_inserter(general), [&](Cell gap) {
    return !has_parent(gap, [&](Cell parent) { return gaps.contains(parent); });
  });
  std::ranges::sort(general, {}, [&](Cell atom) { return program_.name(symbol_of(atom)); });
  return general;
}

Cell TypeSystem::below(Cell type, Cell cell, Domains& domains) const {
  std::vector<Cell> rest;
  domains.append_atoms(cell, rest);
  tsl::robin_set<Cell> found{type};
  const auto joins = [&](Cell atom) {
    const auto is_found = [&](Cell parent) { return found.contains(parent); };
    return has_parent(atom, is_found) && found.insert(atom).second;
  };
  while (std::erase_if(rest, joins) > 0) {
  }
  std::vector<Cell> atoms(found.begin(), found.end());
  return domains.one_of(atoms);
}

}  // namespace ffddm
