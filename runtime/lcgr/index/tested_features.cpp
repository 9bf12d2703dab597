#include "runtime/lcgr/index/tested_features.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>
#include <vector>

namespace ffddm {
namespace {

/// A functor and one of its arguments.
using Place = std::pair<FunctorId, std::uint32_t>;

/// Adds the places of the variables that are in more than one daughter.
void find_shared_places(Block rule, std::set<Place>& shared) {
  struct Occurrence {
    std::uint32_t daughter;
    Place place;
  };
  std::map<const Cell*, Occurrence> first;
  for (std::uint32_t daughter = 1; daughter < rule.root_count(); ++daughter) {
    for (std::vector<Term> stack{rule.root(daughter)}; !stack.empty();) {
      const Term term = stack.back();
      stack.pop_back();
      for (std::uint32_t i = 0; term.is_structure() && i < term.arity(); ++i) {
        const Term value = term.argument(i);
        if (value.is_atom()) {
          continue;
        }
        const Place place{term.functor(), i};
        const auto [earlier, is_new] =
            first.try_emplace(value.identity(), Occurrence{daughter, place});
        if (is_new) {
          stack.push_back(value);
        } else if (value.is_variable() && earlier->second.daughter != daughter) {
          shared.insert({earlier->second.place, place});
        }
      }
    }
  }
}

}  // namespace

Table<SymbolId> find_tested_features(const Program& program, const PathCensus& census,
                                     std::span<const BlockCells> rules) {
  std::map<Place, std::set<SymbolId>> features;
  for (const Type& type : program.types) {
    for (const Slot& slot : program.slots[type.slots]) {
      features[{type.functor, slot.argument}].insert(slot.feature);
    }
  }
  std::set<SymbolId> tested;
  // Where features share a slot, a place does not say which of them it is.
  const auto mark = [&](const Place& place) {
    if (features[place].size() == 1) {
      tested.insert(*features[place].begin());
    }
  };
  std::map<SymbolId, std::size_t> paths_with;
  std::set<SymbolId> with_structures;
  for (const PathCensus::Path& path : std::span(census.paths()).subspan(1)) {
    if (path.values.empty()) {
      continue;
    }
    const Place place{functor_of(path.header), path.argument};
    if (path.total.made > 0 && path.total.asked > 0) {
      mark(place);
    }
    for (const auto& [feature, counts] : path.features) {
      if (counts.made > 0 && counts.asked > 0) {
        tested.insert(feature);
      }
    }
    for (const SymbolId feature : features[place]) {
      ++paths_with[feature];
    }
    if (std::ranges::any_of(path.values,
                            [](const auto& value) { return is_header(value.first); })) {
      with_structures.insert(features[place].begin(), features[place].end());
    }
  }
  std::set<Place> shared;
  for (const BlockCells& rule : rules) {
    find_shared_places(Block(rule), shared);
  }
  const auto has_only_atoms = [&](SymbolId feature) {
    return paths_with.contains(feature) && !with_structures.contains(feature);
  };
  for (const Place& place : shared) {
    if (std::ranges::all_of(features[place], has_only_atoms)) {
      mark(place);
    }
  }
  for (const auto& [feature, paths] : paths_with) {
    if (paths > 1 && has_only_atoms(feature)) {
      tested.insert(feature);
    }
  }
  return Table<SymbolId>({tested.begin(), tested.end()});
}

}  // namespace ffddm
