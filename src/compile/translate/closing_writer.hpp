// Writes the rules' overrides and tests as facts (see runtime/program/closings.hpp), and finds the
// hidden features that structures need for them.
#pragma once

#include <set>

#include "src/compile/translate/database.hpp"

namespace ffddm::translate {

struct HiddenFeatures {
  /// Those that get a second feature, which says that they have been mentioned.
  std::set<SymbolId> marked;
  /// Those whose holders get an identity.
  std::set<SymbolId> overridden;
};

HiddenFeatures write_closings(Database& database);

}  // namespace ffddm::translate
