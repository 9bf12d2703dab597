#include "src/readers/nltk/probabilities.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace ffddm::nltk {

void settle_probabilities(Grammar& grammar, syntax::Report& report) {
  constexpr double kNearlyNothing = 1e-300;
  constexpr double kTolerance = 0.01;
  if (std::ranges::none_of(grammar.productions,
                           [](const Production& each) { return each.probability.has_value(); })) {
    return;
  }
  std::map<NameId, std::pair<Location, double>> sums;
  for (Production& production : grammar.productions) {
    const double given = production.probability.value_or(0);
    const Value& mother = production.mother;
    sums.try_emplace(category_of(mother), mother.at, 0).first->second.second += given;
    if (given == 0) {
      report.warning(
          production.daughters.empty() ? mother.at : production.daughters.front().at,
          fmt::format("this production has {}; its trees still count, with the weight {}",
                      production.probability ? "the probability 0" : "no probability",
                      kNearlyNothing));
      production.probability = kNearlyNothing;
    }
  }
  for (const auto& [category, found] : sums) {
    if (const auto [at, sum] = found; std::abs(sum - 1) >= kTolerance) {
      report.warning(at, fmt::format("the probabilities of {} add up to {:.4g}, which NLTK refuses",
                                     syntax::quote(grammar.tree.text(category)), sum));
    }
  }
}

}  // namespace ffddm::nltk
