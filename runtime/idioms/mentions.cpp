#include "runtime/idioms/mentions.hpp"

#include <algorithm>
#include <iterator>

#include "runtime/program/additions.hpp"
#include "runtime/program/listed_types.hpp"
#include "runtime/program/reserved.hpp"
#include "runtime/terms/pair_map.hpp"

namespace ffddm {
namespace {

constexpr Cell place_of(PredicateId predicate) { return domain_cell(DomainId{raw(predicate)}); }

}  // namespace

std::vector<Piece> used_sources(const Forest& forest) {
  std::vector<std::uint32_t> nodes = find_used_nodes(forest).bottom_up;
  nodes.pop_back();
  std::vector<Piece> sources;
  tsl::robin_set<std::uint64_t> known;
  for (const std::uint32_t node : nodes) {
    forest.for_each_link(node, [&](const Forest::Link& link) {
      const Piece::Kind kind = link.left.kind();
      if ((kind == Piece::Kind::rule || kind == Piece::Kind::entry) &&
          known.insert(pair_key(raw(kind), link.left.number())).second) {
        sources.push_back(link.left);
      }
    });
  }
  return sources;
}

Mentions::Mentions(const TypeSystem& types, std::string_view pattern)
    : types_(types), program_(types.program()), pattern_(pattern, Regex::Extent::part) {
  for (const TypeConstraint& constraint : program_.constraints) {
    constraints_[constraint.type] = constraint.predicate;
  }
}

bool Mentions::has_idiomatic(Piece source) {
  std::vector<Place> starts;
  add_starts(source, starts);
  return std::ranges::any_of(starts, [&](Place start) {
    if (is_atom(start) && raw(symbol_of(start)) >= kFirstAddedSymbol) {
      return is_idiomatic(reserved::without_quotes(program_.name(symbol_of(start))));
    }
    if (plain_.contains(start) || idiomatic_.contains(start)) {
      return idiomatic_.contains(start);
    }
    Places reached;
    if (search({start}, reached, plain_, [&](auto name) { return is_idiomatic(name); })) {
      idiomatic_.insert(start);
      return true;
    }
    plain_.insert(reached.begin(), reached.end());
    return false;
  });
}

std::vector<Mentions::Names> Mentions::find(const Names& wanted, std::span<const Piece> sources) {
  std::vector<Names> found(sources.size());
  Places barren;
  for (std::size_t i = 0; i < sources.size(); ++i) {
    std::vector<Place> starts;
    add_starts(sources[i], starts);
    Places reached;
    search(std::move(starts), reached, barren, [&](std::string_view name) {
      if (const auto known = wanted.find(name); known != wanted.end()) {
        found[i].insert(*known);
      }
      return false;
    });
    if (found[i].empty()) {
      barren.insert(reached.begin(), reached.end());
    }
  }
  return found;
}

void Mentions::add_starts(Piece source, std::vector<Place>& places) const {
  if (source.kind() == Piece::Kind::rule) {
    places.push_back(place_of(program_.rules[RuleId{source.number()}].predicate));
  } else if (source.kind() == Piece::Kind::entry) {
    const EntryId entry{source.number()};
    if (const EntryId base = base_of(program_, entry); base != kNo<EntryId>) {
      places.push_back(place_of(program_.entries[base].predicate));
    }
    if (const AddedEntry* const added = added_entry(program_, entry)) {
      std::ranges::transform(added->inputs, std::back_inserter(places), atom_cell);
    }
  }
}

bool Mentions::search(std::vector<Place> places, Places& reached, const Places& skipped,
                      const std::function<bool(std::string_view)>& visit) {
  while (!places.empty()) {
    const Place place = places.back();
    places.pop_back();
    if (skipped.contains(place) || !reached.insert(place).second) {
      continue;
    }
    if (!is_atom(place)) {
      follow_predicate(PredicateId{raw(domain_of(place))}, places);
    } else if (visit(reserved::without_quotes(program_.name(symbol_of(place))))) {
      return true;
    } else {
      follow_atom(place, places);
    }
  }
  return false;
}

void Mentions::follow_atom(Cell atom, std::vector<Place>& places) const {
  const TypeId type = types_.type_of(atom);
  if (type == kNo<TypeId>) {
    return;
  }
  for (const TypeId parent : program_.parents[types_[type].parents]) {
    places.push_back(atom_cell(types_[parent].name));
  }
  if (const auto constraint = constraints_.find(type); constraint != constraints_.end()) {
    places.push_back(place_of(constraint->second));
  }
}

// To have a type is not to mention its subtypes, though the clause lists them.
void Mentions::follow_predicate(PredicateId predicate, std::vector<Place>& places) {
  auto [listed, is_new] = listed_.try_emplace(predicate);
  if (is_new) {
    listed.value() = most_general_listed(types_, predicate);
  }
  if (!listed->second.empty()) {
    std::ranges::transform(listed->second, std::back_inserter(places), atom_cell);
    return;
  }
  const auto [first, count] = program_.predicates[predicate].clauses;
  for (std::uint32_t id = first; id < first + count; ++id) {
    const auto cells = program_.clause(ClauseId{id}).cells();
    for (std::size_t at = Block::kFirstRoot; at < cells.size(); ++at) {
      if (opens_goal(cells[at])) {
        places.push_back(place_of(PredicateId{raw(symbol_of(cells[++at]))}));
      } else if (is_atom(cells[at])) {
        places.push_back(cells[at]);
      } else if (is_header(cells[at]) && !types_.is_sorted(Term(&cells[at]))) {
        places.push_back(atom_cell(program_.functors[functor_of(cells[at])].name));
      }
    }
  }
}

}  // namespace ffddm
