#include "runtime/lcgr/index/path_census.hpp"

#include <algorithm>
#include <cstddef>

namespace ffddm {
namespace {

/// Only the top of a large term is looked at.
constexpr std::size_t kMaxValuesPerTerm = 200;
constexpr std::uint32_t kMaxPathLength = 8;

}  // namespace

void PathCensus::count(Block block, std::uint32_t root, Side side) {
  const auto field = side == Side::made ? &Counts::made : &Counts::asked;
  std::vector<Visit> queue{{block.root(root), block, 0, 0, 1}};
  for (std::size_t done = 0; done < std::min(queue.size(), kMaxValuesPerTerm);) {
    const Visit visit = queue[done++];
    const Cell cell = visit.term.cell();
    if (cell == kUnbound) {
      add_alternatives(visit, queue);
      continue;
    }
    const auto cells = is_domain(cell) ? domains_.atoms(cell) : std::span(&cell, 1);
    for (const Cell each : cells) {
      paths_[visit.path].values[each].*field += visit.weight / static_cast<double>(cells.size());
    }
    paths_[visit.path].total.*field += visit.weight;
    if (visit.feature != kNo<SymbolId>) {
      paths_[visit.path].features[visit.feature].*field += visit.weight;
    }
    for (std::uint32_t i = 0; is_header(cell) && visit.depth < kMaxPathLength && i < arity_of(cell);
         ++i) {
      const Term argument = visit.term.argument(i);
      if ((argument.cell() != kUnbound || visit.block.goal_count() > 0) &&
          queue.size() < kMaxValuesPerTerm) {
        queue.push_back({argument, visit.block, child(visit.path, cell, i), visit.depth + 1,
                         visit.weight, feature_at(visit.term, i)});
      }
    }
  }
}

void PathCensus::add_alternatives(const Visit& visit, std::vector<Visit>& queue) {
  const auto use = find_in_goals(visit.term, visit.block);
  if (use && !database_[use->predicate].recursive) {
    const std::vector<Block>& clauses = database_[use->predicate].clauses;
    for (const Block clause : clauses) {
      queue.push_back({clause.root(use->argument), clause, visit.path, visit.depth,
                       visit.weight / static_cast<double>(clauses.size()), visit.feature});
    }
  }
}

/// kNo unless the structure is in a hierarchy, and all its types have the same feature there.
SymbolId PathCensus::feature_at(Term structure, std::uint32_t argument) const {
  const Cell sort = types_.is_sorted(structure) ? types_.types_of(structure) : kUnbound;
  SymbolId feature = kNo<SymbolId>;
  for (const Cell type : is_domain(sort) ? domains_.atoms(sort) : std::span(&sort, 1)) {
    const auto slots = types_.slots_of(type);
    const auto slot = std::ranges::find(slots, argument, &Slot::argument);
    if (slot == slots.end() || (feature != kNo<SymbolId> && feature != slot->feature)) {
      return kNo<SymbolId>;
    }
    feature = slot->feature;
  }
  return feature;
}

std::uint32_t PathCensus::child(std::uint32_t parent, Cell header, std::uint32_t argument) {
  const auto fresh = static_cast<std::uint32_t>(paths_.size());
  const std::uint32_t path =
      paths_[parent].children.try_emplace({header, argument}, fresh).first->second;
  if (path == fresh) {
    paths_.push_back({.parent = parent, .header = header, .argument = argument});
  }
  return path;
}

}  // namespace ffddm
