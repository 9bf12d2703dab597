#include "runtime/graphs/pruner.hpp"

#include <algorithm>
#include <utility>

namespace ffddm::graphs {
namespace {

/// The notes are cleared well before their counters can wrap round.
constexpr std::uint32_t kMostOrders = 1U << 30;

}  // namespace

Pruner::Pruner(Sites& sites, Flatness& flatness, Workspace& work)
    : sites_(sites), flatness_(flatness), work_(work), sorts_(work.sorts()) {}

void Pruner::forget() {
  outside_.clear();
  within_.clear();
  outer_rows_.clear();
  first_rows_.clear();
  rows_.clear();
}

// The paths outside the regions go first, so that a node which one of them has is kept whole.
void Pruner::prune(Place root, SiteId site) {
  if (first_order_ == 0 && order_ > kMostOrders) {
    notes_.clear();
    order_ = search_ = 0;
  }
  notes_.resize(std::max<std::size_t>(notes_.size(), work_.top()));
  const std::uint32_t outer_order = std::exchange(first_order_, ++order_);
  const std::size_t first_visit = visits_.size();
  const std::size_t first_opaque = opaque_.size();
  keep(root, site);
  std::size_t dropped = first_visit;
  for (std::size_t i = first_visit; i < visits_.size(); ++i) {
    const Visit visit = visits_[i];
    // A variable stays, as something may yet give it a value.
    if (const Place at = work_.resolve(visit.argument);
        sites_.keeps(visit.site) || work_[at] == kAnyValue) {
      keep(at, visit.site);
    } else {
      visits_[dropped++] = visit;
    }
  }
  for (std::size_t i = first_visit; i < dropped; ++i) {
    const auto [argument, where] = visits_[i];
    const Place at = work_.resolve(argument);
    const Cell node = *work_.values().node_at(&work_[at]);
    // An opaque node contains its arguments, so it cannot stand for one of them, such as the end of
    // an empty difference list.
    if (!is_kept(at) || hides(node) || flatness_.is_flat(sort_in(node))) {
      work_.point(argument, add_opaque(sites_.opaque_for(where, node), at));
    }
  }
  for (std::size_t i = first_opaque; i < opaque_.size(); ++i) {
    work_.point(opaque_[i], add_opaque(sort_in(work_[opaque_[i]]), opaque_[i]));
  }
  visits_.resize(first_visit);
  opaque_.resize(first_opaque);
  first_order_ = outer_order;
}

[[gnu::always_inline]] inline Value Pruner::pruned(Value value, SiteId site) {
  if (site == kNoSite) {
    const Value known = number_of(value) < outside_.size() ? outside_[number_of(value)] : kClash;
    return known != kClash ? known : add_pruned(value, site);
  }
  const auto known = within_.find(pair_key(value, raw(site)));
  return known != within_.end() ? known->second : add_pruned(value, site);
}

[[gnu::noinline]] Value Pruner::add_pruned(Value value, SiteId site) {
  const Workspace::Scope scope(work_);
  Place root = work_.load(value);
  if (value != kAnyValue && !sites_.keeps(site)) {
    root = work_.add_node(node_cell(sites_.opaque_for(site, work_[root]), 0) | kOpaqueBit);
  } else {
    prune(root, site);
  }
  const Value result = work_.freeze(root);
  if (site != kNoSite) {
    return within_[pair_key(value, raw(site))] = result;
  }
  outside_.resize(work_.values().size(), kClash);
  return outside_[number_of(value)] = result;
}

std::uint32_t Pruner::add_row(Cell node, SiteId site) {
  const auto first = static_cast<std::uint32_t>(rows_.size());
  for (std::uint32_t i = 0; i < width_of(node); ++i) {
    rows_.push_back(sites_.child(site, sorts_.feature_at(sort_in(node), i)));
  }
  return first;
}

[[gnu::always_inline]] inline std::uint32_t Pruner::sites_in(Cell node, SiteId site) {
  if (site != kNoSite) {
    const auto key = pair_key(raw(site), node);
    const auto known = first_rows_.find(key);
    return known != first_rows_.end() ? known->second : first_rows_[key] = add_row(node, site);
  }
  if (raw(sort_in(node)) >= outer_rows_.size()) {
    outer_rows_.resize(sorts_.size());
  }
  Range& row = outer_rows_[raw(sort_in(node))];
  if (row.count < width_of(node)) {
    row = {add_row(node, site), width_of(node)};
  }
  return row.first;
}

void Pruner::keep(Place at, SiteId site) {
  if (is_kept(at)) {
    return;
  }
  notes_[at].order = ++order_;
  const Cell node = work_[at];
  if (is_value(node)) {
    work_[at] = pruned(node, site);
    return;
  }
  if (hides(node)) {
    opaque_.push_back(at);
    return;
  }
  const Workspace::Descent descent(work_);
  const std::uint32_t row = sites_in(node, site);
  for (std::uint32_t i = 0; i < width_of(node); ++i) {
    const Place argument = at + 1 + i;
    const Cell cell = work_[argument];
    if (cell == kAnyValue) {
      continue;
    }
    if (const SiteId inner = rows_[row + i]; is_value(cell)) {
      work_[argument] = pruned(cell, inner);
    } else if (inner == kNoSite) {
      keep(work_.resolve(argument), inner);
    } else {
      visits_.push_back({argument, inner});
    }
  }
}

Place Pruner::add_opaque(SortId sort, Place at) {
  found_.clear();
  ++search_;
  find_kept(at);
  if (found_.size() > kMaxWidth) {
    throw NeedsSolver();
  }
  std::ranges::sort(found_, {}, [&](Place each) { return notes_[each].order; });
  const auto width = static_cast<std::uint32_t>(found_.size());
  const Place opaque = work_.add_node(node_cell(sort, width) | kOpaqueBit);
  notes_.resize(std::max<std::size_t>(notes_.size(), work_.top()));
  notes_[opaque] = {};
  for (std::uint32_t i = 0; i < width; ++i) {
    work_.point(opaque + 1 + i, found_[i]);
  }
  return opaque;
}

// An opaque node never changes, so the search goes on through it.
void Pruner::find_kept(Place at) {
  if (std::exchange(notes_[at].search, search_) == search_) {
    return;
  }
  const Cell node = *work_.values().node_at(&work_[at]);
  if (is_kept(at) && !hides(node)) {
    if (!flatness_.is_flat(sort_in(node))) {
      found_.push_back(at);
    }
    return;
  }
  const Workspace::Descent descent(work_);
  for (std::uint32_t i = 1; is_node(work_[at]) && i <= width_of(node); ++i) {
    if (is_pointer(work_[at + i])) {
      find_kept(work_.resolve(at + i));
    }
  }
}

std::size_t Pruner::bytes() const {
  return footprint(outside_) + footprint(within_) + footprint(first_rows_) + footprint(rows_);
}

}  // namespace ffddm::graphs
