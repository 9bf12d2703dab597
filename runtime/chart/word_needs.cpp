#include "runtime/chart/word_needs.hpp"

#include <algorithm>

#include "runtime/base/strings.hpp"
#include "runtime/program/settings.hpp"
#include "runtime/solver/solver.hpp"

namespace ffddm {

WordNeeds::WordNeeds(BaseAutomaton& automaton) : automaton_(automaton) {
  const Settings settings(automaton.grammar().program);
  for (const auto& [name, values] : settings.all()) {
    for (std::size_t i = 0; name == setting::kDepends && i < values.size(); ++i) {
      paths_.push_back(split_at('.', values[i]));
    }
  }
}

std::uint32_t WordNeeds::inspect(TermId word) {
  if (const auto known = first_sorts_.find(word); known != first_sorts_.end()) {
    return known->second;
  }
  const auto first = static_cast<std::uint32_t>(sorts_.size());
  for (const std::vector<std::string_view>& path : paths_) {
    sorts_.push_back(automaton_.sort_at(word, path));
  }
  return first_sorts_[word] = first;
}

void WordNeeds::filter(std::span<const Arc> arcs, const Lattice& lattice, Moves& moves,
                       std::vector<LexicalFilter::Kept>& kept) {
  struct Item {
    std::size_t arc;
    std::size_t place;
    std::uint32_t first_sort;
  };
  std::vector<Item> items;
  kept.resize(arcs.size());
  for (std::size_t arc = 0; arc < arcs.size(); ++arc) {
    std::size_t places = 0;
    for (const WordLink& link : moves.of_word(arcs[arc], lattice).moves->links) {
      if (link.word != kNo<TermId>) {
        items.push_back({arc, places++, inspect(link.word)});
      }
    }
    kept[arc].resize(places, true);
  }
  Domains& domains = automaton_.solver().heap().domains();
  std::vector<Cell> given;
  for (std::uint32_t need = 0; need < paths_.size(); need += 2) {
    given.clear();
    for (const Item& item : items) {
      if (const std::optional<Cell> sort = sorts_[item.first_sort + need + 1];
          sort && std::ranges::count(given, *sort) == 0) {
        given.push_back(*sort);
      }
    }
    for (const Item& item : items) {
      const Cell needed = sorts_[item.first_sort + need].value_or(kUnbound);
      if (needed != kUnbound && std::ranges::none_of(given, [&](Cell sort) {
            return domains.meet(needed, sort).has_value();
          })) {
        kept[item.arc][item.place] = false;
      }
    }
  }
}

}  // namespace ffddm
