#include "src/compile/translate/type_terms.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "runtime/program/reserved.hpp"

namespace ffddm::translate {
namespace {

using check::TypeSet;

/// Colours features with slots, greedily: two share a slot only if no type has both.
class SlotColouring {
 public:
  std::uint32_t take_slot(const TypeSet& holders) {
    std::uint32_t slot = 0;
    for (const TypeId type : holders) {
      slot = std::max(slot, types_[type].first_free);
    }
    while (std::ranges::any_of(holders, [&](TypeId type) { return types_[type].uses(slot); })) {
      ++slot;
    }
    for (const TypeId type : holders) {
      types_[type].use(slot);
    }
    return slot;
  }

 private:
  struct Slots {
    std::vector<bool> used;
    std::uint32_t first_free = 0;

    [[nodiscard]] bool uses(std::uint32_t slot) const { return slot < used.size() && used[slot]; }
    void use(std::uint32_t slot) {
      used.resize(std::max<std::size_t>(used.size(), slot + 1));
      used[slot] = true;
      while (uses(first_free)) {
        ++first_free;
      }
    }
  };

  tsl::robin_map<TypeId, Slots> types_;
};

}  // namespace

TypeTerms::TypeTerms(check::Declarations& declarations, HiddenFeatures hidden, Database& database)
    : types_(declarations.types),
      lists_(declarations.lists),
      hidden_(std::move(hidden)),
      database_(database),
      layouts_(types_.families().size()),
      sorts_(types_.all().size()),
      arities_(types_.all().size()) {
  add_predicates();
  for (std::size_t family = 0; family < layouts_.size(); ++family) {
    if (types_.families()[family].has_functor()) {
      lay_out(types_.families()[family], layouts_[family]);
    }
  }
  for (const check::DeclaredType& type : types_.all()) {
    add_type(type);
  }
  if (lists_.are_built_in) {
    add_list_features();
  }
}

void TypeTerms::add_predicates() {
  const auto add_feature = [&](NameId name) {
    if (name != kNo<NameId> && !features_.contains(name)) {
      features_[name] =
          database_.mark_as_scaffolding(database_.add_named(database_.tree().text(name), 2));
    }
  };
  std::ranges::for_each(types_.features(), add_feature);
  if (lists_.are_built_in) {
    add_feature(lists_.first);
    add_feature(lists_.rest);
  }
  equality_ = database_.mark_as_scaffolding(database_.add_named("eq", 2));
  const Address value = database_.heap().add_variable();
  database_.add_clause(equality_, std::array{value, value}, {});
}

std::vector<TypeTerms::Holders> TypeTerms::holders_in(const check::Family& family) const {
  std::vector<Holders> holders;
  tsl::robin_map<NameId, std::size_t> places;
  for (const TypeId type : family.members) {
    for (const NameId feature : types_[type].features) {
      const auto [place, is_new] = places.try_emplace(feature, holders.size());
      if (is_new) {
        holders.push_back({feature});
      }
      holders[place->second].types.push_back(type);
    }
  }
  return holders;
}

void TypeTerms::lay_out(const check::Family& family, Layout& layout) {
  const std::vector<Holders> holders = holders_in(family);
  const std::uint32_t sorted = family.members.size() > 1 || family.has_constraints ? 1 : 0;
  layout.first_slot = family.has_constraints ? kMarkArgument + 1 : sorted;
  std::uint32_t arity = layout.first_slot;
  SlotColouring colouring;
  const auto take_argument = [&](const TypeSet& types) {
    const std::uint32_t argument = layout.first_slot + colouring.take_slot(types);
    arity = std::max(arity, argument + 1);
    for (const TypeId type : types) {
      arities_[raw(type)] = std::max(arities_[raw(type)], argument + 1);
    }
    return argument;
  };
  std::set<TypeId> with_identity;
  for (const auto& [name, types] : holders) {
    layout.arguments[name] = take_argument(types);
    if (is_among(hidden_.marked, name)) {
      layout.mentions[name] = take_argument(types);
    }
    if (is_among(hidden_.overridden, name)) {
      with_identity.insert(types.begin(), types.end());
    }
  }
  if (!with_identity.empty()) {
    layout.with_identity.assign(with_identity.begin(), with_identity.end());
    layout.identity = take_argument(layout.with_identity);
  }
  const TypeId root = *std::ranges::find_if(
      family.members, [&](TypeId type) { return types_[type].parents.empty(); });
  layout.functor =
      database_.program().functors.add({database_.symbol(types_[root].form->name), arity, sorted});

  for (const auto& [name, types] : holders) {
    Addresses goals;
    const Address value = database_.heap().add_variable();
    const Address structure = add_term(root, sort_of(types), {{{name, value}}}, goals);
    database_.add_clause(feature(name), std::array{structure, value}, goals);
  }
}

bool TypeTerms::is_among(const std::set<SymbolId>& features, NameId feature) const {
  return !features.empty() && features.contains(database_.symbol(feature));
}

void TypeTerms::add_type(const check::DeclaredType& type) {
  const Layout& layout = layouts_[raw(type.family)];
  std::vector<Slot> slots;
  slots.reserve(type.features.size());
  for (const NameId name : type.features) {
    slots.push_back({database_.symbol(name), layout.arguments.at(name)});
  }
  for (const NameId name : type.features) {
    if (const auto mention = layout.mentions.find(name); mention != layout.mentions.end()) {
      const std::string mark =
          std::string(reserved::kMentionPrefix).append(database_.tree().text(name));
      slots.push_back({database_.symbol(mark), mention->second});
    }
  }
  Program& program = database_.program();
  if (std::ranges::binary_search(layout.with_identity, TypeId{program.types.size()})) {
    slots.push_back({database_.symbol(reserved::kOwnFeature), layout.identity});
  }
  program.types.add({database_.symbol(type.form->name), layout.functor,
                     program.slots.add_all(slots), program.parents.add_all(type.parents)});
}

void TypeTerms::add_list_features() {
  const std::array names = {lists_.first, lists_.rest};
  Heap& heap = database_.heap();
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (names[i] != kNo<NameId>) {
      const std::array parts = {heap.add_variable(), heap.add_variable()};
      const Address cell = heap.add_structure(kListFunctor, parts);
      database_.add_clause(feature(names[i]), std::array{cell, parts[i]}, {});
    }
  }
}

TypeTerms::Sort TypeTerms::sort_of(const TypeSet& types) {
  std::uint32_t arity = 0;
  std::vector<SymbolId> names;
  names.reserve(types.size());
  for (const TypeId type : types) {
    names.push_back(database_.symbol(types_[type].form->name));
    arity = std::max(arity, arities_[raw(type)]);
  }
  return {database_.atom_set(names), arity};
}

// `member` is any type of the family.
Address TypeTerms::add_term(TypeId member, Sort sort, std::span<const FeatureValue> values,
                            Addresses& goals) {
  const Layout& layout = layouts_[raw(types_[member].family)];
  if (layout.functor == kNo<FunctorId>) {
    return database_.add_member(sort.names, goals);
  }
  const Functor functor = database_.program().functors[layout.functor];
  std::uint32_t arity = std::max(sort.arity, layout.first_slot);
  for (const FeatureValue& value : values) {
    arity = std::max(arity, layout.arguments.at(value.feature) + 1);
  }
  arguments_.resize(functor.sorted != 0 ? arity : functor.arity);
  std::ranges::generate(arguments_, [&] { return database_.heap().add_variable(); });
  if (functor.sorted != 0) {
    arguments_[0] = database_.add_member(sort.names, goals);
  }
  // If two of the features share a slot then no type has both, and the sort's goal is false.
  for (const auto& [name, value] : values) {
    arguments_[layout.arguments.at(name)] = value;
    if (const auto mention = layout.mentions.find(name);
        mention != layout.mentions.end() && mention->second < arguments_.size()) {
      arguments_[mention->second] = database_.heap().add_atom(kEmptyList);
    }
  }
  return database_.heap().add_structure(layout.functor, arguments_);
}

Address TypeTerms::add_typed(TypeId type, std::span<const FeatureValue> values, Addresses& goals) {
  std::optional<TypeSet> narrowed;
  for (const FeatureValue& value : values) {
    if (!types_.has(type, value.feature)) {
      narrowed = check::intersection(narrowed ? *narrowed : types_.subtypes(type),
                                     types_.holders(value.feature));
    }
  }
  if (narrowed) {
    return add_term(type, sort_of(*narrowed), values, goals);
  }
  std::optional<Sort>& sort = sorts_[raw(type)];
  if (!sort) {
    sort = sort_of(types_.subtypes(type));
  }
  return add_term(type, *sort, values, goals);
}

Address TypeTerms::add_untyped(std::span<const FeatureValue> values, Addresses& goals) {
  Heap& heap = database_.heap();
  const Address structure = heap.add_variable();
  for (const auto& [name, value] : values) {
    goals.push_back(heap.add_goal(feature(name), std::array{structure, value}));
  }
  return structure;
}

Address TypeTerms::add_one_of(const TypeSet& types, Addresses& goals) {
  return add_term(types.front(), sort_of(types), {}, goals);
}

Address TypeTerms::add_list_cell(Address first, Address rest, Addresses& goals) {
  if (lists_.are_built_in) {
    return database_.heap().add_structure(kListFunctor, std::array{first, rest});
  }
  const TypeSet& cells = lists_.cells;
  const auto is_of_first_family = [&](TypeId type) {
    return types_[type].family == types_[cells.front()].family;
  };
  if (!cell_sort_ && std::ranges::all_of(cells, is_of_first_family)) {
    cell_sort_ = sort_of(cells);
  }
  const std::array<FeatureValue, 2> values = {{{lists_.first, first}, {lists_.rest, rest}}};
  return cell_sort_ ? add_term(cells.front(), *cell_sort_, values, goals)
                    : add_untyped(values, goals);
}

PredicateId TypeTerms::list_copier() {
  if (list_copier_ != kNo<PredicateId> || lists_.cells.empty()) {
    return list_copier_;
  }
  list_copier_ = database_.mark_as_scaffolding(database_.add_named("list:", 2));
  Heap& heap = database_.heap();
  heap.clear();
  database_.add_clause(list_copier_,
                       std::array{heap.add_atom(kEmptyList), heap.add_atom(kEmptyList)}, {});
  const Address first = heap.add_variable();
  const std::array rests{heap.add_variable(), heap.add_variable()};
  Addresses goals;
  const std::array lists{heap.add_structure(kListFunctor, std::array{first, rests[0]}),
                         add_list_cell(first, rests[1], goals)};
  goals.push_back(heap.add_goal(list_copier_, rests));
  database_.add_clause(list_copier_, lists, goals);
  return list_copier_;
}

}  // namespace ffddm::translate
