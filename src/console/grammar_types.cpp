#include "src/console/grammar_types.hpp"

#include <algorithm>
#include <array>
#include <set>

namespace ffddm::query {
namespace {

template <typename Map>
std::vector<std::string_view> keys_of(const Map& map) {
  std::vector<std::string_view> keys;
  keys.reserve(map.size());
  for (const auto& entry : map) {
    keys.push_back(entry.first);
  }
  return keys;
}

}  // namespace

GrammarTypes::GrammarTypes(const Program& grammar)
    : grammar_(grammar), children_(grammar.types.size()), by_functor_(grammar.functors.size() + 1) {
  for (std::uint32_t number = 0; number < grammar.types.size(); ++number) {
    const TypeId id{number};
    const Type& type = grammar.types[id];
    by_name_.emplace(name(id), id);
    for (const Slot& slot : grammar.slots[type.slots]) {
      holders_[grammar.name(slot.feature)].push_back(id);
    }
    for (const TypeId parent : grammar.parents[type.parents]) {
      children_[raw(parent)].push_back(id);
    }
    if (type.functor != kNo<FunctorId>) {
      structures_.push_back(id);
      by_functor_[raw(type.functor)].push_back(id);
    }
  }
  const Set cells = with_features(structures_, std::array<std::string_view, 2>{"first", "rest"});
  if (!cells.empty()) {
    const FunctorId functor = grammar.types[cells[0]].functor;
    const bool is_plain = cells.size() == 1 && grammar.functors[functor].arity == 2 &&
                          argument_of(cells[0], "first") == 0;
    list_functor_ = is_plain ? functor : kNo<FunctorId>;
  }
}

std::optional<TypeId> GrammarTypes::find(std::string_view name) const {
  const auto found = by_name_.find(name);
  return found == by_name_.end() ? std::nullopt : std::optional(found->second);
}

std::vector<std::string_view> GrammarTypes::names() const { return keys_of(by_name_); }
std::vector<std::string_view> GrammarTypes::features() const { return keys_of(holders_); }

GrammarTypes::Set GrammarTypes::below(TypeId type) const {
  std::set<TypeId> found{type};
  for (Set agenda{type}; !agenda.empty();) {
    const TypeId parent = agenda.back();
    agenda.pop_back();
    for (const TypeId child : children_[raw(parent)]) {
      if (found.insert(child).second) {
        agenda.push_back(child);
      }
    }
  }
  return {found.begin(), found.end()};
}

GrammarTypes::Set GrammarTypes::with_features(Set types,
                                              std::span<const std::string_view> features) const {
  for (const std::string_view feature : features) {
    const auto holders = holders_.find(feature);
    std::erase_if(types, [&](TypeId type) {
      return holders == holders_.end() || !std::ranges::binary_search(holders->second, type);
    });
  }
  return types;
}

std::optional<TypeId> GrammarTypes::top_of(const Set& types) const {
  const auto is_member = [&](TypeId type) { return std::ranges::binary_search(types, type); };
  const auto top = std::ranges::find_if(types, [&](TypeId type) {
    return std::ranges::none_of(grammar_.parents[grammar_.types[type].parents], is_member);
  });
  return top != types.end() && below(*top) == types ? std::optional(*top) : std::nullopt;
}

std::uint32_t GrammarTypes::argument_of(TypeId type, std::string_view feature) const {
  const auto slots = grammar_.slots[grammar_.types[type].slots];
  return std::ranges::find(slots, feature, [&](Slot slot) { return grammar_.name(slot.feature); })
      ->argument;
}

std::optional<std::string_view> GrammarTypes::feature_at(TypeId type,
                                                         std::uint32_t argument) const {
  const auto slots = grammar_.slots[grammar_.types[type].slots];
  const auto slot = std::ranges::find(slots, argument, &Slot::argument);
  return slot == slots.end() ? std::nullopt : std::optional(grammar_.name(slot->feature));
}

bool GrammarTypes::make_list_cell(std::span<const std::string_view> labels) const {
  return !grammar_.predicates.empty() && list_functor_ == kListFunctor && !labels.empty() &&
         std::ranges::all_of(labels, [&](std::string_view label) {
           return (label == "first" || label == "rest") && !is_feature(label);
         });
}

bool GrammarTypes::is_more_than_atom(TypeId type) const {
  const Type& record = grammar_.types[type];
  return record.slots.count == 0 &&
         (record.functor != kNo<FunctorId> || !children_[raw(type)].empty());
}

}  // namespace ffddm::query
