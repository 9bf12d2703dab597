#include "runtime/lcgr/index/path_census.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>
#include "runtime/lcgr/index/leaves.hpp"

namespace ffddm {
namespace {

/// Only the top of a large term is looked at.
constexpr std::size_t kMaxValuesPerTerm = 200;
/// Type constraints make every term large, and put what matters deep.
constexpr std::size_t kMaxValuesPerConstrainedTerm = 800;
constexpr std::uint32_t kMaxPathLength = 8;
constexpr std::size_t kMaxAtomsCounted = 200;

constexpr std::size_t kMaxSetsCompared = 100;

struct CountedSet {
  std::span<const Cell> leaves;
  PathCensus::Counts counts;
};

bool have_common_leaf(std::span<const Cell> few, std::span<const Cell> many) {
  return few.size() > many.size() ? have_common_leaf(many, few)
                                  : std::ranges::any_of(few, [&](Cell leaf) {
                                      return std::ranges::binary_search(many, leaf);
                                    });
}

/// A daughter that is a variable in its rule is filled in from some category before it is used, so
/// what is made also counts a little as asked for, and the other way round.
double count_clashes(std::vector<CountedSet>& sets, PathCensus::Counts total) {
  const auto made = [](PathCensus::Counts counts) { return counts.made + 0.2 * counts.asked; };
  const auto asked = [](PathCensus::Counts counts) { return counts.asked + 0.2 * counts.made; };
  std::ranges::stable_sort(sets, std::greater(),
                           [](const CountedSet& set) { return set.leaves.size(); });
  double clashes = 0;
  for (std::size_t i = 0; i < sets.size(); ++i) {
    const auto& [leaves, counts] = sets[i];
    clashes += made(counts) * (asked(total) - asked(counts));
    for (std::size_t larger = 0;
         larger < std::min(i, kMaxSetsCompared) && sets[larger].leaves.size() > 1; ++larger) {
      if (have_common_leaf(leaves, sets[larger].leaves)) {
        clashes -=
            made(counts) * asked(sets[larger].counts) + made(sets[larger].counts) * asked(counts);
      }
    }
  }
  // What rounding leaves over is no clash.
  return clashes > 1e-9 * made(total) * asked(total) ? clashes : 0;
}

}  // namespace

void PathCensus::count(Block block, std::uint32_t root, Side side) {
  const auto field = side == Side::made ? &Counts::made : &Counts::asked;
  const std::size_t most =
      database_.program().constraints.empty() ? kMaxValuesPerTerm : kMaxValuesPerConstrainedTerm;
  std::vector<Visit> queue{{block.root(root), block, 0, 0, 1}};
  for (std::size_t done = 0; done < std::min(queue.size(), most);) {
    const Visit visit = queue[done++];
    const Cell cell = visit.term.cell();
    if (cell == kUnbound) {
      add_alternatives(visit, queue);
      continue;
    }
    paths_[visit.path].values[without_arity(cell)].*field += visit.weight;
    paths_[visit.path].total.*field += visit.weight;
    if (visit.feature != kNo<SymbolId>) {
      paths_[visit.path].features[visit.feature].*field += visit.weight;
    }
    for (std::uint32_t i = 0; is_header(cell) && visit.depth < kMaxPathLength && i < arity_of(cell);
         ++i) {
      const Term argument = visit.term.argument(i);
      const bool is_mark = i == kMarkArgument && types_.first_slot(functor_of(cell)) > i;
      if ((argument.cell() != kUnbound || visit.block.goal_count() > 0) && !is_mark &&
          queue.size() < most) {
        queue.push_back({argument, visit.block, child(visit.path, without_arity(cell), i),
                         visit.depth + 1, visit.weight, feature_at(visit.term, i)});
      }
    }
  }
}

void PathCensus::finish() {
  const Leaves leaves(database_.program());
  std::map<Cell, std::vector<Cell>> known;
  for (Path& path : paths_) {
    std::vector<CountedSet> sets;
    for (const auto& [cell, counts] : std::exchange(path.values, {})) {
      std::vector<Cell>& cells = known[cell];
      if (cells.empty()) {
        std::ranges::transform(is_domain(cell) ? domains_.atoms(cell) : std::span(&cell, 1),
                               std::back_inserter(cells),
                               [&](Cell each) { return leaves.of(each); });
        std::ranges::sort(cells);
        cells.erase(std::unique(cells.begin(), cells.end()), cells.end());
      }
      sets.push_back({cells, counts});
      // A set with very many leaves says next to nothing.
      for (const Cell each :
           std::span(cells).first(cells.size() > kMaxAtomsCounted ? 1 : cells.size())) {
        path.values[each].made += counts.made / static_cast<double>(cells.size());
        path.values[each].asked += counts.asked / static_cast<double>(cells.size());
      }
    }
    path.clashes = count_clashes(sets, path.total);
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
SymbolId PathCensus::feature_at(Term structure, std::uint32_t argument) {
  const Cell sort = types_.is_sorted(structure) ? types_.types_of(structure) : kUnbound;
  if (sort == kUnbound) {
    return kNo<SymbolId>;
  }
  const auto [known, is_new] = features_.try_emplace(pair_key(sort, argument));
  return is_new ? known.value() = common_feature(sort, argument) : known->second;
}

SymbolId PathCensus::common_feature(Cell sort, std::uint32_t argument) const {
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
