// A constraints file by its headings, for those who can do without a part that has a fault.
#pragma once

#include <cstdint>
#include <vector>

#include "runtime/base/diagnostic.hpp"
#include "runtime/forest/choices/constraint.hpp"

namespace ffddm::constraints {

/// What stands under one heading, or before the first.
struct Section {
  std::uint32_t line = 0;
  /// It is about all sentences.
  bool is_general = true;
  std::vector<Statement> statements;
  std::vector<Diagnostic> faults;
};

std::vector<Section> read_sections(const SourceFile& source, const Grammar& grammar);

}  // namespace ffddm::constraints
