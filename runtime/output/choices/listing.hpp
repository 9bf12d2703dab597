// The facts that are still open, by name and in order, each with the constraint that states it.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "ffddm/choices.hpp"
#include "runtime/forest/ranking/ranking.hpp"

namespace ffddm {

/// A phrase made by a rule. Only the page offers it.
struct RuleChoice {
  std::uint32_t fact = 0;
  SymbolId label = kNo<SymbolId>;
};

struct Listing {
  /// No parse of it states a fact twice.
  AnnotatedForest whole;
  std::vector<Choice> choices;
  /// For each choice.
  std::vector<std::uint32_t> facts;
  /// Those that `whole` states, and that say more than the span of their label does.
  std::vector<RuleChoice> rules;
  /// Of `whole`.
  Ranking ranking;
};

/// `whole` is the forest of `parse`. A span that only entries state is left to them.
Listing list_choices(const Parse& parse, AnnotatedForest whole, Budget& budget);

/// A name where the constraints language wants a value.
std::string as_constant(std::string_view name);

}  // namespace ffddm
