#include "runtime/morphology/word_graph.hpp"

#include <algorithm>
#include <utility>

namespace ffddm {

// The spellings are numbered as the stems reach them, so that words of one class get equal steps.
void keep_reached(WordGraph& graph) {
  constexpr std::uint32_t kUnreached = UINT32_MAX;
  Segmentation old = std::exchange(graph.segmentation, {});
  std::vector<std::uint32_t> numbers(old.spellings.size(), kUnreached);
  std::vector<std::uint32_t> reached;
  const auto number_of = [&](std::uint32_t spelling) {
    if (numbers[spelling] == kUnreached) {
      numbers[spelling] = static_cast<std::uint32_t>(reached.size());
      reached.push_back(spelling);
      graph.segmentation.spellings.push_back(std::move(old.spellings[spelling]));
    }
    return numbers[spelling];
  };
  number_of(0);
  for (WordGraph::Stem& stem : graph.stems) {
    stem.spelling = number_of(stem.spelling);
  }
  for (std::uint32_t from = 0; from < reached.size(); ++from) {
    for (const Segmentation::Step& step : old.steps_from(reached[from])) {
      graph.segmentation.steps.push_back({from, step.rule, number_of(step.to)});
    }
  }
  std::ranges::sort(graph.segmentation.steps);
}

}  // namespace ffddm
