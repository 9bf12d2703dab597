#include "runtime/chart/moves.hpp"

#include <utility>

namespace ffddm {

Moves::Moves(Automaton& automaton, const std::function<void()>& checkpoint)
    : automaton_(automaton),
      backbone_(automaton.grammar().index.backbone),
      empty_(find_empty_phrases(automaton, checkpoint)),
      forests_(automaton) {}

const WordMoves& Moves::of_word(const Arc& arc, const Lattice& lattice) {
  if (const auto known = words_.find(pair_key(0, raw(arc.word))); known != words_.end()) {
    return known->second;
  }
  const Grammar::Data& grammar = automaton_.grammar();
  const WordGraph* const own = lattice.words->own_graph(arc.word);
  if (own == nullptr && grammar.program.lexical_rules.empty()) {
    const Word& word = grammar.lexicon.words[arc.word];
    return keep(pair_key(0, raw(arc.word)), of_entries(word),
                word.in_rules != 0 ? word.text : kNo<SymbolId>);
  }
  if (own == nullptr || own->origin == WordGraph::Origin::listed) {
    const WordGraph row = own == nullptr ? lattice.words->graph_of(arc.word) : WordGraph();
    const WordGraph& word = own == nullptr ? row : *own;
    return keep(pair_key(0, raw(arc.word)), of_forest(forests_[forests_.find(word, {})], word),
                word.literal);
  }
  const std::uint32_t forest = forests_.find(*own, lattice.entries_of(arc));
  const auto known = words_.find(pair_key(1, forest));
  return known != words_.end()
             ? known->second
             : keep(pair_key(1, forest), of_forest(forests_[forest], *own), kNo<SymbolId>);
}

WordMoves Moves::of_entries(const Word& word) {
  WordMoves moves;
  for (const EntryId entry : automaton_.grammar().lexicon.entries[word.entries]) {
    if (const TermId category = automaton_.entry(entry); category != kNo<TermId>) {
      moves.links.push_back({category, Piece(Piece::Kind::entry, raw(entry))});
    }
  }
  return moves;
}

// A whole word that rules also apply to is made twice, since a phrase may share its edge.
WordMoves Moves::of_forest(const WordForest& forest, const WordGraph& word) const {
  WordMoves moves;
  std::vector<std::uint32_t> parts;
  for (const WordForest::State& state : forest.states) {
    parts.push_back(state.leads_on ? moves.part_count++ : 0);
  }
  const auto entry_of = [&](std::uint32_t stem) {
    return word.origin == WordGraph::Origin::listed
               ? raw(word.stems[stem].entry)
               : automaton_.grammar().program.entries.size() + stem;
  };
  for (const auto [state, rule, from] : forest.links) {
    WordLink link = rule == kNo<RuleId>
                        ? WordLink{kNo<TermId>, Piece(Piece::Kind::entry, entry_of(from))}
                        : WordLink{kNo<TermId>, Piece(Piece::Kind::rule, raw(rule)), parts[from]};
    link.part = parts[state];
    if (forest.states[state].leads_on) {
      moves.links.push_back(link);
    }
    if (forest.states[state].spelling == 0) {
      link.category = forest.states[state].category;
      moves.links.push_back(link);
    }
  }
  return moves;
}

const WordMoves& Moves::keep(std::uint64_t key, WordMoves moves, SymbolId literal) {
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
  return words_.emplace(key, std::move(moves)).first->second;
}

void Moves::forget_words() {
  words_ = {};
  word_bytes_ = 0;
}

void Moves::list(TermId term) {
  const auto first = static_cast<std::uint32_t>(moves_.size());
  const Signature signature = automaton_.signature(term);
  const bool is_category = automaton_.dot(term) == kNo<DotId>;
  if (is_category) {
    backbone_.for_each_rule_opened_by(signature, [&](RuleId rule) {
      moves_.push_back({Piece(Piece::Kind::rule, raw(rule)), kNotYet,
                        backbone_.dots[backbone_.first_dots[rule]]});
    });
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
  return empty_.forest.bytes() + forests_.bytes() + word_bytes_ + footprint(ranges_) +
         footprint(moves_);
}

}  // namespace ffddm
