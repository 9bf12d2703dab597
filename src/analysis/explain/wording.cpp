#include "src/analysis/explain/wording.hpp"

#include <tsl/robin_map.h>

#include <algorithm>

#include "runtime/program/reserved.hpp"
#include "src/analysis/explain/tolerant_unifier.hpp"
#include "src/syntax/spelling.hpp"

namespace ffddm::explain {
namespace {

constexpr std::size_t kMaxShown = 8;

}  // namespace

std::string Wording::value(Address at) const {
  const Term term = heap_.term(at);
  if (term.cell() == kUnbound) {
    return "_";
  }
  if (term.is_structure() && term.functor() == kListFunctor) {
    return list(term);
  }
  return names(term.is_structure() ? types_.types_of(term) : term.cell(), term.is_structure());
}

std::string Wording::names(Cell atoms, bool as_types) const {
  if (atoms == kUnbound) {
    return "[]";
  }
  const std::vector<Cell> general = types_.most_general(atoms, heap_.domains());
  std::string text;
  for (const Cell atom : std::span(general).first(std::min(general.size(), kMaxShown))) {
    const std::string_view name = program_.name(symbol_of(atom));
    text += text.empty() ? "" : " ";
    if (symbol_of(atom) == kEmptyList) {
      text += "(list)";
    } else if (as_types && !is_tdl_) {
      text.append("[").append(name).append("]");
    } else {
      text += is_plain_name(name) ? std::string(name) : as_string(name);
    }
  }
  text += general.size() > kMaxShown ? " ..." : "";
  return general.size() == 1 ? text : '{' + text + '}';
}

std::string Wording::list(Term cell) const {
  std::string text = "(list";
  for (std::size_t i = 0; i < kMaxShown && cell.is_structure() && cell.functor() == kListFunctor;
       ++i, cell = cell.argument(1)) {
    const Term item = cell.argument(0);
    const Cell atoms = item.is_structure() ? types_.types_of(item) : item.cell();
    text += ' ' + (atoms == kUnbound ? "_" : names(atoms, item.is_structure()));
  }
  return text + (cell.cell() == atom_cell(kEmptyList) ? ")" : " | _)");
}

Address Wording::deciding_cell(Address at) const {
  at = heap_.resolve(at);
  const Term term = heap_.term(at);
  return term.is_structure() && types_.is_sorted(term) ? heap_.resolve(at + 1) : at;
}

std::vector<Wording::Arc> Wording::arcs(Term structure) const {
  if (structure.functor() == kListFunctor) {
    return {{"first", 0}, {"rest", 1}};
  }
  std::vector<Cell> types;
  if (const Cell cell = types_.types_of(structure); cell != kUnbound) {
    heap_.domains().append_atoms(cell, types);
  }
  std::vector<Arc> found;
  for (const Cell type : types) {
    for (const Slot slot : types_.slots_of(type)) {
      if (slot.argument < structure.arity() && !reserved::is_hidden(program_.name(slot.feature)) &&
          std::ranges::find(found, slot.argument, &Arc::argument) == found.end()) {
        found.push_back({program_.name(slot.feature), slot.argument});
      }
    }
  }
  return found;
}

// The writers of TDL grammars look for a value under SYNSEM, though a rule has shorter ways to it.
std::string Wording::path(const NamedRoot& root, Address one, Address other) const {
  if (const Address sign = heap_.resolve(root.value); is_tdl_ && is_header(heap_[sign])) {
    for (const Arc arc : arcs(heap_.term(sign))) {
      if (arc.feature == "SYNSEM") {
        const std::string found =
            shortest_path({root.name + " SYNSEM", sign + 1 + arc.argument}, one, other);
        return found.empty() ? shortest_path(root, one, other) : found;
      }
    }
  }
  return shortest_path(root, one, other);
}

// A value may be at several places. The one that the clash came through is the one to name.
std::string Wording::shortest_path(const NamedRoot& root, Address one, Address other) const {
  struct Place {
    Address cell;
    std::size_t parent;
    std::string_view name;
  };
  std::vector<Place> places{{root.value, 0, root.name}};
  tsl::robin_map<Address, std::size_t> by_cell;
  for (std::size_t i = 0; i < places.size(); ++i) {
    const Address value = heap_.resolve(places[i].cell);
    const bool is_new = by_cell.try_emplace(value, i).second;
    by_cell.insert_or_assign(places[i].cell, i);
    if (is_new && is_header(heap_[value])) {
      for (const Arc arc : arcs(heap_.term(value))) {
        places.push_back({value + 1 + arc.argument, i, arc.feature});
      }
    }
  }
  for (const Address from : {one, other}) {
    if (const auto cell =
            find_along_links(heap_, from, [&](Address at) { return by_cell.contains(at); })) {
      std::string features;
      for (std::size_t i = by_cell.at(*cell); i != 0; i = places[i].parent) {
        if (places[i].name != reserved::kStringFeature) {
          features.insert(0, places[i].name).insert(0, " ");
        }
      }
      return '<' + root.name + features + '>';
    }
  }
  return {};
}

}  // namespace ffddm::explain
