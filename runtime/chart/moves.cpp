#include "runtime/chart/moves.hpp"

#include <absl/container/inlined_vector.h>

#include <algorithm>
#include <iterator>
#include <utility>

namespace ffddm {
namespace {

constexpr std::uint32_t kNoForest = UINT32_MAX;

}  // namespace

Moves::Moves(BaseAutomaton& automaton, const std::function<void()>& checkpoint)
    : automaton_(automaton),
      backbone_(automaton.grammar().index.backbone),
      empty_(find_empty_phrases(automaton, checkpoint)),
      forests_(automaton) {}

WordAtHand Moves::meet(const Arc& arc, const Lattice& lattice) {
  const Grammar::Data& grammar = automaton_.grammar();
  const WordGraph* const own = lattice.words->own_graph(arc.word);
  if (own != nullptr && own->origin != WordGraph::Origin::listed) {
    const std::uint32_t forest = forests_.find(*own, lattice.entries_of(arc));
    return {&word_moves_[of_forest(forest, kNo<SymbolId>)]};
  }
  KnownWord known{0, static_cast<std::uint32_t>(entries_.size())};
  if (own == nullptr && grammar.program.lexical_rules.empty()) {
    const Word& word = grammar.lexicon.words[arc.word];
    const std::span<const EntryId> entries = grammar.lexicon.entries[word.entries];
    known.moves = of_entries(entries, word.in_rules != 0 ? word.text : kNo<SymbolId>);
    entries_.insert(entries_.end(), entries.begin(), entries.end());
  } else {
    const WordGraph row = own == nullptr ? lattice.words->graph_of(arc.word) : WordGraph();
    const WordGraph& word = own == nullptr ? row : *own;
    known.moves = of_forest(forests_.find(word, {}), word.literal);
    std::ranges::transform(word.stems, std::back_inserter(entries_), &WordGraph::Stem::entry);
  }
  return at_hand(words_[raw(arc.word)] = known);
}

std::uint32_t Moves::of_entries(std::span<const EntryId> entries, SymbolId literal) {
  absl::InlinedVector<std::uint32_t, 8> categories{kNoForest};
  for (const EntryId entry : entries) {
    categories.push_back(raw(automaton_.entry(entry)));
  }
  if (const std::optional<std::uint32_t> known = word_shapes_.find(categories, raw(literal))) {
    return *known;
  }
  WordMoves moves;
  for (std::uint32_t place = 0; place < entries.size(); ++place) {
    if (const TermId category{categories[place + 1]}; category != kNo<TermId>) {
      moves.links.push_back({automaton_.as_phrase(category), Piece(Piece::Kind::entry, place),
                             WordLink::kLeaf, 0, category});
    }
  }
  keep(std::move(moves), literal);
  return word_shapes_.intern(categories, raw(literal)).index;
}

// A whole word that rules also apply to is made twice, since a phrase may share its edge.
std::uint32_t Moves::of_forest(std::uint32_t number, SymbolId literal) {
  if (const std::optional<std::uint32_t> known = word_shapes_.find({&number, 1}, raw(literal))) {
    return *known;
  }
  const WordForest& forest = forests_[number];
  WordMoves moves;
  std::vector<std::uint32_t> parts;
  for (const WordForest::State& state : forest.states) {
    parts.push_back(state.leads_on ? moves.part_count++ : 0);
  }
  for (const auto [state, rule, from] : forest.links) {
    WordLink link = rule == kNo<RuleId>
                        ? WordLink{kNo<TermId>, Piece(Piece::Kind::entry, from)}
                        : WordLink{kNo<TermId>, Piece(Piece::Kind::rule, raw(rule)), parts[from]};
    link.part = parts[state];
    if (forest.states[state].leads_on) {
      moves.links.push_back(link);
    }
    if (forest.states[state].spelling == 0) {
      link.word = forest.states[state].category;
      link.category = automaton_.as_phrase(link.word);
      moves.links.push_back(link);
    }
  }
  keep(std::move(moves), literal);
  return word_shapes_.intern({&number, 1}, raw(literal)).index;
}

void Moves::keep(WordMoves moves, SymbolId literal) {
  if (literal != kNo<SymbolId>) {
    moves.links.push_back({automaton_.literal(literal), Piece(Piece::Kind::text, raw(literal))});
  }
  moves.begins.resize(backbone_.can_filter() ? backbone_.daughter_words() : 0);
  for (const WordLink& link : moves.links) {
    if (link.category != kNo<TermId> && backbone_.can_filter()) {
      backbone_.for_each_class_like(automaton_.signature(link.category), [&](auto daughter) {
        if (!has(moves.begins, daughter)) {
          insert_all(moves.begins, backbone_.begun_by(daughter));
        }
      });
    }
  }
  word_bytes_ += 2 * sizeof(WordMoves) + std::span(moves.links).size_bytes() +
                 std::span(moves.begins).size_bytes();
  word_moves_.push_back(std::move(moves));
}

void Moves::forget_words() {
  words_ = {};
  entries_ = {};
}

void Moves::list(TermId term) {
  const auto first = static_cast<std::uint32_t>(moves_.size());
  const Signature signature = automaton_.signature(term);
  const bool is_category = automaton_.dot(term) == kNo<DotId>;
  if (is_category) {
    opened_.clear();
    automaton_.list_opened_rules(term, opened_);
    for (const RuleId rule : opened_) {
      moves_.push_back({Piece(Piece::Kind::rule, raw(rule)), kNotYet,
                        backbone_.dots[backbone_.first_dots[rule]]});
    }
  }
  for (const auto [other, piece] : is_category ? empty_.remainders : empty_.categories) {
    if (signature.may_unify(automaton_.signature(other))) {
      moves_.push_back({piece, other, backbone_.dots[automaton_.dot(is_category ? other : term)]});
    }
  }
  ranges_.resize(automaton_.size());
  ranges_[raw(term)] = Range{first, static_cast<std::uint32_t>(moves_.size()) - first};
}

TermId Moves::apply(TermId term, const Move& move) {
  if (automaton_.dot(term) != kNo<DotId>) {
    return automaton_.apply(term, move.other);
  }
  const TermId remainder =
      move.other == kNotYet ? automaton_.rule(RuleId{move.piece.number()}) : move.other;
  return remainder == kNo<TermId> ? remainder : automaton_.apply(remainder, term);
}

std::size_t Moves::bytes() const {
  return empty_.forest.bytes() + forests_.bytes() + word_bytes_ + word_shapes_.bytes() +
         footprint(words_) + footprint(entries_) + footprint(ranges_) + footprint(moves_);
}

}  // namespace ffddm
