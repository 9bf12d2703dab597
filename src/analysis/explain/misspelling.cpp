#include "src/analysis/explain/misspelling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "runtime/base/strings.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/solver/rule_terms.hpp"
#include "src/analysis/explain/costs.hpp"
#include "src/analysis/explain/tolerant_unifier.hpp"

namespace ffddm::explain {
namespace {

constexpr std::size_t kMaxFindingsOfWord = 3;

/// As it is typed, or else without its capital.
WordGraph loose_graph_of(const std::string& word, WordFinder& words) {
  std::vector<std::string> spellings = without_capital(word);
  spellings.insert(spellings.begin(), word);
  WordGraph graph;
  for (std::size_t i = 0; i < spellings.size() && graph.stems.empty(); ++i) {
    graph = words.with_listed_stems(words.segmenter().segment(spellings[i], Fit::loose));
    keep_reached(graph);
  }
  return graph;
}

std::vector<std::string> wrong_spellings(const std::string& word, const WordGraph& graph,
                                         const WordForest& forest, WordFinder& words) {
  const Program& program = words.program();
  const auto spelling_of = [&](std::uint32_t state) -> const std::string& {
    return graph.segmentation.spellings[forest.states[state].spelling];
  };
  std::vector<std::string> findings;
  for (const auto [state, rule, from] : forest.links) {
    if (rule == kNo<RuleId> || !forest.states[state].is_useful()) {
      continue;
    }
    const std::vector<std::string> forms =
        words.segmenter().speller().spell(rule, spelling_of(from));
    if (!forms.empty() && std::ranges::count(forms, spelling_of(state)) == 0) {
      std::string finding =
          fmt::format("{}: the {} of {} is {}", word, program.name(program.rules[rule].name),
                      spelling_of(from), join(forms, "or"));
      if (findings.size() < kMaxFindingsOfWord && std::ranges::count(findings, finding) == 0) {
        findings.push_back(std::move(finding));
      }
    }
  }
  return findings;
}

/// How far a stem is from what a lexical rule asks for.
Cost distance_from(RuleId rule, TermId stem, Automaton& automaton) {
  const BlockCells category = automaton.block(stem).copy();
  Solver& solver = automaton.solver();
  Heap& heap = solver.heap();
  heap.clear();
  Addresses goals;
  const Address daughter = add_rule(solver, rule, goals)[1];
  const BlockCells wanted = solver.project({&daughter, 1}, goals, Effort::each_goal).copy();
  if (wanted.empty()) {
    return UINT32_MAX;
  }
  heap.clear();
  const Address left = heap.load(Block(wanted)).root(0);
  const Address right = heap.load(Block(category)).root(0);
  Cost sum = 0;
  TolerantUnifier(heap, automaton.grammar().program)
      .unify(left, right, 1, [&](Address first, Address /*second*/) {
        sum += cost::kWithRule + (heap.term(heap.resolve(first)).is_structure() ? cost::kType : 0);
      });
  heap.clear();
  return std::max(sum, cost::kWithRule);
}

}  // namespace

Misspelling find_misspelling(const std::string& word, const Arc& arc, WordFinder& words,
                             OpenChart& chart, Automaton& automaton) {
  const WordGraph graph = loose_graph_of(word, words);
  const auto parts = chart.add_parts(graph, {}, arc);
  const WordForest& forest = *parts.second;
  Misspelling found{wrong_spellings(word, graph, forest, words)};
  if (!found.findings.empty()) {
    return found;
  }
  // Of the rules that come nearest, the one that leaves the least of the word unexplained is first.
  const auto stem_of = [&](WordForest::Refusal refusal) -> const std::string& {
    return graph.segmentation.spellings[forest.states[refusal.state].spelling];
  };
  std::vector<WordForest::Refusal> refusals;
  Cost least = UINT32_MAX;
  for (const WordForest::Refusal refusal : forest.refusals) {
    const bool adds_nothing =
        std::ranges::count(words.segmenter().speller().spell(refusal.rule, stem_of(refusal)),
                           stem_of(refusal)) > 0;
    const Cost cost =
        adds_nothing
            ? UINT32_MAX
            : distance_from(refusal.rule, forest.states[refusal.state].category, automaton);
    if (cost < least) {
      least = cost;
      refusals.clear();
    }
    if (cost == least && cost != UINT32_MAX) {
      refusals.push_back(refusal);
    }
  }
  std::ranges::stable_sort(refusals, {}, [&](WordForest::Refusal refusal) {
    return std::pair(~stem_of(refusal).size(), refusal.state);
  });
  const Program& program = words.program();
  std::set<RuleId> named;
  for (const WordForest::Refusal refusal : refusals) {
    if (named.size() < kMaxFindingsOfWord && named.insert(refusal.rule).second) {
      found.findings.push_back(
          fmt::format("{}: the stem {} is known, but the condition of rule {} fails", word,
                      stem_of(refusal), program.name(program.rules[refusal.rule].name)));
      found.misses.push_back({refusal.rule, {NodeId{raw(parts.first) + refusal.state}}});
    }
  }
  return found;
}

}  // namespace ffddm::explain
