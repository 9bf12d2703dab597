// Counts the parses that state each fact, all at once and without listing any. A link is used by
// (the ways to complete its node: outside) times (the ways to make its parts: inside) parses.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "runtime/forest/choices/annotation.hpp"

namespace ffddm {

struct OpenFact {
  std::uint32_t fact;
  /// In decimal, or `inf`.
  std::string count;
};

/// The facts that some parses state and others do not. No parse may state one twice.
std::vector<OpenFact> open_facts(const AnnotatedForest& whole, Budget& budget);

}  // namespace ffddm
