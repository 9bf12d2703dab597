// What there is to say about a name, in Markdown.
#pragma once

#include <optional>
#include <string>

#include "ffddm/grammar.hpp"
#include "tools/cli/editing/catalog.hpp"

namespace ffddm::editing {

/// Whether `describe` needs the compiled grammar.
bool is_entry(const Occurrence& occurrence);

struct Compiled {
  /// With its source, unless it is LCGR. Nothing if it has never compiled.
  std::optional<Grammar> grammar;
  /// The files have changed since.
  bool is_outdated = true;
};

/// Empty if there is nothing.
std::string describe(Catalog& catalog, const Occurrence& occurrence, const Compiled& compiled);

}  // namespace ffddm::editing
