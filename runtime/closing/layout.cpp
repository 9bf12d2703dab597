#include "runtime/closing/layout.hpp"

#include <algorithm>
#include <string>

#include "runtime/program/closings.hpp"
#include "runtime/program/reserved.hpp"
#include "runtime/solver/rule_terms.hpp"

namespace ffddm::closing {

Layout::Layout(const TypeSystem& types, Heap& heap)
    : types_(types), heap_(heap), identities_(types.program().functors.size(), kNoArgument) {
  const Program& program = types.program();
  tsl::robin_map<std::string_view, SymbolId> wanted;
  for (const SymbolId feature : program.closings->features) {
    wanted.emplace(program.name(feature), feature);
  }
  for (const Type& type : program.types) {
    for (const Slot& slot : program.slots[type.slots]) {
      std::string_view name = program.name(slot.feature);
      if (name == reserved::kOwnFeature) {
        identities_[raw(type.functor)] = slot.argument;
      }
      const bool is_mention = name.starts_with(reserved::kMentionPrefix);
      name.remove_prefix(is_mention ? reserved::kMentionPrefix.size() : 0);
      if (const auto symbol = wanted.find(name); symbol != wanted.end()) {
        Feature& feature = features_[pair_key(raw(type.functor), raw(symbol->second))];
        (is_mention ? feature.mention : feature.argument) = slot.argument;
        if (!is_mention && program.functors[type.functor].sorted != 0) {
          feature.holders.push_back(atom_cell(type.name));
        }
      }
    }
  }
  std::uint32_t argument = 0;
  for (const std::string_view name : {"first", "rest"}) {
    if (const auto symbol = wanted.find(name); symbol != wanted.end()) {
      features_[pair_key(raw(kListFunctor), raw(symbol->second))].argument = argument;
    }
    ++argument;
  }
}

Cell Layout::sort_of(Feature& feature) {
  if (feature.sort == kUnbound && !feature.holders.empty()) {
    feature.sort = heap_.domains().one_of(feature.holders);
  }
  return feature.sort;
}

Layout::Place Layout::find(Address structure, SymbolId feature) {
  const auto found = features_.find(pair_key(raw(functor_of(heap_[structure])), raw(feature)));
  if (found == features_.end()) {
    return {};
  }
  const std::uint32_t arity = arity_of(heap_[structure]);
  Place place{Place::Kind::there, found->second.argument,
              found->second.mention < arity ? found->second.mention : kNoArgument};
  if (!found->second.holders.empty()) {
    const Cell sort = heap_.term(structure).argument(kSortArgument).cell();
    const auto common = heap_.domains().meet(sort, sort_of(found.value()));
    place.kind = !common ? Place::Kind::never : *common == sort ? place.kind : Place::Kind::maybe;
  }
  return place.argument < arity ? place : Place();
}

std::uint32_t Layout::identity(Address structure) const {
  const std::uint32_t argument = identities_[raw(functor_of(heap_[structure]))];
  return argument < arity_of(heap_[structure]) ? argument : kNoArgument;
}

bool Layout::is_atomic(Address structure) const {
  const Term term = heap_.term(structure);
  if (!heap_.sorts().is_sorted(term.cell()) || term.argument(kSortArgument).cell() == kUnbound) {
    return false;
  }
  return std::ranges::all_of(types_.most_general(types_.types_of(term), heap_.domains()),
                             [&](Cell type) { return types_.slots_of(type).empty(); });
}

Address Layout::add_holder(FunctorId functor, SymbolId feature) {
  return add_blank(heap_, types_.program(), functor,
                   sort_of(features_[pair_key(raw(functor), raw(feature))]));
}

FunctorId Layout::functor_with(SymbolId feature, SymbolId type) const {
  for (const Type& each : types_.program().types) {
    if ((type == kNo<SymbolId> || type == each.name) &&
        features_.contains(pair_key(raw(each.functor), raw(feature)))) {
      return each.functor;
    }
  }
  return kNo<FunctorId>;
}

}  // namespace ffddm::closing
