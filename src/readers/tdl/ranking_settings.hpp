// What a `.mem` model needs to know of a grammar, and the settings that it becomes.
//
//   maxent-model := "../my.mem".     (defsetting ranking.model "/home/kim/my.mem")
//   noon := noun & time & [ ... ].   (defsetting ranking.untyped "noon")
#pragma once

#include <vector>

#include "src/readers/tdl/side_files.hpp"

namespace ffddm::tdl {

std::vector<Setting> read_ranking_settings(Configuration& configuration, const Grammar& grammar,
                                           const Names& names);

}  // namespace ffddm::tdl
