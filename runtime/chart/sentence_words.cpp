#include "runtime/chart/sentence_words.hpp"

#include <algorithm>

#include "runtime/program/settings.hpp"

namespace ffddm {

SentenceWords::SentenceWords(BaseAutomaton& automaton, Moves& moves)
    : moves_(moves),
      filter_(automaton),
      needs_(automaton),
      first_added_(automaton.grammar().program.entries.size()) {
  const Program& program = automaton.grammar().program;
  const Settings settings(program);
  const auto names = settings.values(setting::kOverPhrases);
  for (std::uint32_t rule = 0; !names.empty() && rule < program.first_lexical_rule(); ++rule) {
    is_over_phrases_.push_back(
        std::ranges::count(names, program.name(program.rules[RuleId{rule}].name)) > 0);
  }
}

std::span<const Arc> SentenceWords::begin(const Lattice& lattice) {
  lattice_ = &lattice;
  arcs_ = lattice.arcs;
  std::ranges::sort(arcs_, {}, &Arc::end);
  kept_.clear();
  if (filter_.has_rules()) {
    kept_ = filter_.filter(arcs_, lattice, moves_.word_forests());
  }
  if (needs_.has_any()) {
    needs_.filter(arcs_, lattice, moves_, kept_);
  }
  return arcs_;
}

}  // namespace ffddm
