#include "src/analysis/explain/misspelling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "runtime/base/strings.hpp"
#include "runtime/base/unicode.hpp"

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

}  // namespace

Misspelling find_misspelling(const std::string& word, const Arc& arc, WordFinder& words,
                             OpenChart& chart) {
  const WordGraph graph = loose_graph_of(word, words);
  const auto parts = chart.add_parts(graph, {}, arc);
  const WordForest& forest = *parts.second;
  Misspelling found{wrong_spellings(word, graph, forest, words)};
  if (!found.findings.empty()) {
    return found;
  }
  // The rule that leaves the least of the word unexplained comes first.
  std::vector<WordForest::Refusal> refusals = forest.refusals;
  const auto stem_of = [&](WordForest::Refusal refusal) -> const std::string& {
    return graph.segmentation.spellings[forest.states[refusal.state].spelling];
  };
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
