// Turns what a configuration and its VPM say about meanings into the `mrs.` settings.
#pragma once

#include <tsl/robin_set.h>

#include <vector>

#include "src/readers/tdl/side_files.hpp"
#include "src/readers/tdl/types.hpp"

namespace ffddm::tdl {

struct Meaning {
  std::vector<Setting> settings;
  /// The types that they name.
  std::vector<Type> types;
  /// The features that an MRS shows even if nothing has been said of their values.
  tsl::robin_set<NameId> features;
};

/// Empty if the grammar has no meanings. It gives the type of variables one more feature.
Meaning find_meaning(Configuration& configuration, Types& types, Names& names, const Open& open,
                     Report& report);

}  // namespace ffddm::tdl
