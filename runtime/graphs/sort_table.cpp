#include "runtime/graphs/sort_table.hpp"

#include <algorithm>

namespace ffddm::graphs {
namespace {

bool is_list_cell(Cell cell) { return is_header(cell) && functor_of(cell) == kListFunctor; }

}  // namespace

SortTable::SortTable(const TypeSystem& types, Domains& domains)
    : types_(types), domains_(domains) {}

SortId SortTable::add(const Sort& sort) {
  if (sorts_.size() == kMaxSorts) {
    throw NeedsSolver();
  }
  sorts_.push_back(sort);
  return SortId{size() - 1};
}

SortId SortTable::of(Cell cell, bool is_structure) {
  const auto key = pair_key(cell, is_structure ? 1 : 0);
  if (const auto known = by_cell_.find(key); known != by_cell_.end()) {
    return known->second;
  }
  const std::size_t width = is_domain(cell)   ? UINT32_MAX
                            : is_header(cell) ? arity_of(cell)
                            : is_structure    ? types_.slots_of(cell).size()
                                              : 0;
  return by_cell_[key] =
             add({cell, is_structure, static_cast<std::uint32_t>(width), SortId{size()}});
}

SortId SortTable::opaque(SiteId site, SortId known) {
  const auto key = pair_key(raw(site), raw(known));
  const auto found = by_site_.find(key);
  return found != by_site_.end() ? found->second
                                 : by_site_[key] = add({.known = known, .site = site});
}

SortId SortTable::add_meet(std::uint64_t key, SortId left, SortId right) {
  SortId common = kNo<SortId>;
  if (left == kAnySort || right == kAnySort) {
    common = left == kAnySort ? right : left;
  } else if (is_structure(left) == is_structure(right)) {
    const std::optional<Cell> both = domains_.meet(cell(left), cell(right));
    common = both ? of(*both, is_structure(left)) : common;
  }
  return meets_[key] = common;
}

Cell SortTable::types_of(SortId sort) const {
  const Cell own = cell(sort);
  return !is_structure(sort) ? kUnbound : is_header(own) ? types_.types_of(Term(&own)) : own;
}

const SortTable::Outline& SortTable::outline(SortId sort) {
  if (const Outline* const known = sorts_[raw(sort)].outline) {
    return *known;
  }
  Outline& made = outlines_.emplace_back();
  sorts_[raw(sort)].outline = &made;
  const Cell types = types_of(sort);
  if (is_list_cell(cell(sort))) {
    made.features = {kFirstFeature, kRestFeature};
  }
  for (const Cell top :
       types == kUnbound ? std::vector<Cell>() : types_.most_general(types, domains_)) {
    const TypeId type = types_.type_of(top);
    if (type == kNo<TypeId>) {
      throw NeedsSolver();
    }
    made.tops.push_back(type);
    for (const auto [feature, argument] : types_.slots_of(top)) {
      const std::uint32_t at = argument - types_.first_slot(types_[type].functor);
      if (at >= kMaxWidth) {
        throw NeedsSolver();
      }
      made.features.resize(std::max<std::size_t>(made.features.size(), at + 1), kNo<SymbolId>);
      made.features[at] = feature;
    }
  }
  return made;
}

std::vector<SymbolId> SortTable::possible_features(SortId sort) const {
  if (is_list_cell(cell(sort))) {
    return {kFirstFeature, kRestFeature};
  }
  std::vector<Cell> atoms;
  if (const Cell types = types_of(sort); types != kUnbound) {
    domains_.append_atoms(types, atoms);
  }
  std::vector<SymbolId> features;
  for (const Cell atom : atoms) {
    for (const Slot& slot : types_.slots_of(atom)) {
      if (std::ranges::find(features, slot.feature) == features.end()) {
        features.push_back(slot.feature);
      }
    }
  }
  return features;
}

std::size_t SortTable::bytes() const {
  return footprint(sorts_) + 2 * outlines_.size() * sizeof(Outline) + footprint(by_cell_) +
         footprint(meets_);
}

}  // namespace ffddm::graphs
