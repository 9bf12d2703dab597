#include "runtime/completion/prefix_chart.hpp"

#include <algorithm>
#include <utility>

namespace ffddm {

PrefixChart::PrefixChart(Automaton& automaton, Moves& moves, Outlooks* outlooks,
                         const std::function<void()>& checkpoint)
    : automaton_(automaton),
      checkpoint_(checkpoint),
      moves_(moves),
      outlooks_(outlooks),
      columns_(1) {
  columns_.front().outlook = outlooks != nullptr ? outlooks->first() : OutlookId();
  columns_.front().can_end =
      std::ranges::any_of(moves_.empty_phrases().categories,
                          [&](const Derived& empty) { return automaton.accepts(empty.term); });
}

std::span<PrefixColumn> PrefixChart::fill(const Lattice& lattice) {
  std::vector<std::vector<PrefixColumn::Entry>> words(lattice.tokens.size() + 1);
  for (const Arc& arc : lattice.arcs) {
    for (const WordLink& link : moves_.of_word(arc, lattice).moves->links) {
      if (link.category != kNo<TermId>) {
        words[arc.end].push_back({link.category, arc.start});
      }
    }
  }
  for (std::size_t end = 1; end < words.size(); ++end) {
    if (end == columns_.size() || columns_[end].words != words[end]) {
      columns_.resize(end);
      add_column(std::move(words[end]));
    }
  }
  return std::span(columns_).first(words.size());
}

// Last in, first out: endless growth within one span then runs into its limit at once.
void PrefixChart::add_column(std::vector<PrefixColumn::Entry> words) {
  constexpr std::size_t kStepsBetweenChecks = 32;
  PrefixColumn column{.words = std::move(words)};
  std::vector<Outlooks::Item> waiting;
  seen_.clear();
  for (const auto [category, start] : column.words) {
    add(category, start, 0);
  }
  for (std::size_t steps = 0; !agenda_.empty(); ++steps) {
    if (steps % kStepsBetweenChecks == 0) {
      checkpoint_();
    }
    const Found next = agenda_.back();
    agenda_.pop_back();
    const auto [term, start] = next.entry;
    if (automaton_.dot(term) == kNo<DotId>) {
      column.can_end = column.can_end || (start == 0 && automaton_.accepts(term));
      use_edge(next);
    } else if (const Outlooks::Item item{term, columns_[start].outlook};
               outlooks_ == nullptr || outlooks_->is_wanted(item)) {
      column.items.push_back(next.entry);
      waiting.push_back(item);
      for (Move& move : moves_.of_term(term)) {
        make(move, next);
      }
    }
  }
  column.outlook = outlooks_ != nullptr ? outlooks_->after(waiting) : OutlookId();
  columns_.push_back(std::move(column));
}

void PrefixChart::use_edge(const Found& edge) {
  const auto [category, start] = edge.entry;
  for (Move& move : moves_.of_term(category)) {
    if (can_begin(move, start)) {
      make(move, edge);
    }
  }
  const Signature signature = automaton_.signature(category);
  for (const auto [remainder, origin] : columns_[start].items) {
    if (signature.may_unify(automaton_.signature(remainder))) {
      add(automaton_.advance(remainder, category), origin, 0);
    }
  }
}

bool PrefixChart::can_begin(const Move& move, std::uint32_t start) const {
  const TermId opener =
      move.other != kNotYet ? move.other : automaton_.rule(RuleId{move.piece.number()});
  return (move.dot.is_whole == 0 || start == 0) &&
         (outlooks_ == nullptr || outlooks_->begins(columns_[start].outlook, opener));
}

void PrefixChart::make(Move& move, const Found& from) {
  if (const TermId term = moves_.make(from.entry.term, move); term != kNo<TermId>) {
    add(automaton_.after_wordless_steps(term, from.depth + 1), from.entry.start, from.depth + 1);
  }
}

void PrefixChart::add(TermId term, std::uint32_t start, std::uint32_t depth) {
  if (term != kNo<TermId> && seen_.insert(pair_key(raw(term), start)).second) {
    agenda_.push_back({{term, start}, depth});
  }
}

std::size_t PrefixChart::bytes() const {
  std::size_t total = 2 * seen_.size() * sizeof(Found);
  for (const PrefixColumn& column : columns_) {
    total += sizeof column + footprint(column.items) + footprint(column.leads_on);
  }
  return total;
}

}  // namespace ffddm
