// The facts that are still open, by name and in order, each with the constraint that states it.
#pragma once

#include <cstdint>
#include <vector>

#include "ffddm/choices.hpp"
#include "runtime/forest/choices/annotation.hpp"

namespace ffddm {

struct Listing {
  /// No parse of it states a fact twice.
  AnnotatedForest whole;
  std::vector<Choice> choices;
  /// For each choice.
  std::vector<std::uint32_t> facts;
};

/// For a parse whose status is `parsed`. A span that only entries state is left to them.
Listing list_choices(const Parse& parse, Budget& budget);

}  // namespace ffddm
