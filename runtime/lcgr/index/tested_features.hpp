// A first guess at the features that conditions look at. A feature that is missed here is found
// when a sentence needs it, at the price of the parser's cache (see runtime/chart/reach.hpp).
#pragma once

#include <span>

#include "runtime/lcgr/index/path_census.hpp"
#include "runtime/program/program.hpp"

namespace ffddm {

/// The features for which a daughter asks for a value at a path where some category has one. Also,
/// as a wrong guess about them costs little, those that hold only atoms and either have values at
/// several paths or are shared between a rule's daughters. Each of `rules` has the mother and the
/// daughters as its roots.
Table<SymbolId> find_tested_features(const Program& program, const PathCensus& census,
                                     std::span<const BlockCells> rules);

}  // namespace ffddm
