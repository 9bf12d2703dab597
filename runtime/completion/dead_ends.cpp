#include "runtime/completion/dead_ends.hpp"

#include <algorithm>
#include <utility>

namespace ffddm {
namespace {

// In cells: some 50,000 unifications of small terms. docs/completion.md states it.
constexpr std::uint64_t kBudget = 30'000'000;
/// A unification costs so much, and the cells that it loads, and more for those that it writes.
constexpr std::uint64_t kCellsOfStep = 400;
constexpr std::uint64_t kCostOfPacking = 3;

}  // namespace

bool DeadEnds::build(std::span<const TermId> words) {
  std::vector<Signed> remainders;
  std::vector<TermId> agenda;
  tsl::robin_set<TermId> seen;
  const auto add = [&](TermId term) {
    if (term != kNo<TermId> && seen.insert(term).second) {
      agenda.push_back(term);
    }
  };
  std::ranges::for_each(words, add);
  for (std::uint32_t rule = 0; rule < automaton_.grammar().program.first_lexical_rule(); ++rule) {
    add(automaton_.rule(RuleId{rule}));
  }
  const auto cells_of = [&](TermId term) { return automaton_.block(term).cells().size(); };
  const Packer& packer = automaton_.solver().packer();
  const std::uint64_t packed_before = packer.cells_packed();
  std::uint64_t spent = 0;
  try {
    for (std::size_t done = 0; done < agenda.size();) {
      checkpoint_();
      const Signed next{agenda[done], automaton_.signature(agenda[done])};
      ++done;
      const bool is_category = automaton_.dot(next.term) == kNo<DotId>;
      for (const Signed& other : is_category ? remainders : categories_) {
        if (!next.signature.may_unify(other.signature)) {
          continue;
        }
        spent += kCellsOfStep + cells_of(next.term) + cells_of(other.term);
        if (spent + kCostOfPacking * (packer.cells_packed() - packed_before) > kBudget) {
          return false;
        }
        add(is_category ? automaton_.advance(other.term, next.term)
                        : automaton_.advance(next.term, other.term));
      }
      (is_category ? categories_ : remainders).push_back(next);
    }
    for (const Signed& category : categories_) {
      automaton_.accepts(category.term);
    }
  } catch (const LimitError&) {
    return false;
  }
  return true;
}

const std::vector<TermId>& DeadEnds::finals_of(TermId term) {
  if (const auto known = finals_.find(term); known != finals_.end()) {
    return known->second;
  }
  std::vector<TermId> finals;
  tsl::robin_set<TermId> seen{kNo<TermId>, term};
  for (std::vector<TermId> agenda{term}; !agenda.empty();) {
    const TermId next = agenda.back();
    agenda.pop_back();
    if (automaton_.dot(next) == kNo<DotId>) {
      finals.push_back(next);
      continue;
    }
    const Signature signature = automaton_.signature(next);
    for (const Signed& category : categories_) {
      if (signature.may_unify(category.signature)) {
        const TermId result = automaton_.advance(next, category.term);
        agenda.insert(agenda.end(), seen.insert(result).second ? 1 : 0, result);
      }
    }
  }
  listed_bytes_ += sizeof finals + footprint(finals);
  return finals_[term] = std::move(finals);
}

template <typename Visit>
void DeadEnds::for_each_mother(PrefixColumn::Entry phrase, const PrefixColumn& column, Moves& moves,
                               Visit visit) {
  const auto finish = [&](TermId term, std::uint32_t start) {
    if (term != kNo<TermId>) {
      std::ranges::for_each(finals_of(term), [&](TermId mother) { visit(mother, start); });
    }
  };
  for (Move& move : moves.of_term(phrase.term)) {
    if (move.dot.is_whole == 0 || phrase.start == 0) {
      finish(moves.make(phrase.term, move), phrase.start);
    }
  }
  const Signature signature = automaton_.signature(phrase.term);
  for (const auto [remainder, start] : column.items) {
    if (signature.may_unify(automaton_.signature(remainder))) {
      finish(automaton_.advance(remainder, phrase.term), start);
    }
  }
}

// First upwards to all that the categories can be part of, and then back down from the sentences.
void DeadEnds::judge(std::span<const TermId> categories, std::span<PrefixColumn> columns,
                     Moves& moves) {
  using Phrase = PrefixColumn::Entry;
  std::vector<Phrase> unseen;
  std::vector<Phrase> leading;
  PairMap<std::vector<Phrase>> daughters;
  const auto leads_on = [&](TermId category, std::uint32_t start) {
    const auto [known, is_new] = columns[start].leads_on.try_emplace(category, false);
    unseen.insert(unseen.end(), is_new ? 1 : 0, {category, start});
    return known->second;
  };
  for (const TermId category : categories) {
    leads_on(category, static_cast<std::uint32_t>(columns.size() - 1));
  }
  while (!unseen.empty()) {
    checkpoint_();
    const Phrase phrase = unseen.back();
    unseen.pop_back();
    bool is_of_use = phrase.start == 0 && automaton_.accepts(phrase.term);
    for_each_mother(phrase, columns[phrase.start], moves, [&](TermId mother, std::uint32_t start) {
      is_of_use = is_of_use || leads_on(mother, start);
      if (!is_of_use) {
        daughters[pair_key(raw(mother), start)].push_back(phrase);
      }
    });
    leading.insert(leading.end(), is_of_use ? 1 : 0, phrase);
  }
  while (!leading.empty()) {
    const auto [category, start] = leading.back();
    leading.pop_back();
    if (!std::exchange(columns[start].leads_on[category], true)) {
      const std::vector<Phrase>& below = daughters[pair_key(raw(category), start)];
      leading.insert(leading.end(), below.begin(), below.end());
    }
  }
}

}  // namespace ffddm
