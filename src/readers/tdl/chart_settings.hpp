// What a configuration says about the chart, and the settings that it becomes.
//
//   spanning-only-rules := frag.            (defsetting rules.whole-sentence "frag")
//   chart-dependencies := "A B" "C".        (defsetting words.depend "A.B" "C")
//   parsing-packing-restrictor := RELS.     (defsetting chart.leave-out "RELS")
#pragma once

#include <vector>

#include "src/readers/tdl/side_files.hpp"
#include "src/readers/tdl/types.hpp"

namespace ffddm::tdl {

std::vector<Setting> read_chart_settings(Configuration& configuration, const Grammar& grammar,
                                         Types& types, Names& names, Report& report);

}  // namespace ffddm::tdl
