// Chooses the paths of the quick check: those where a category and a daughter are likeliest to
// clash, for the fields that they take.
#pragma once

#include "runtime/lcgr/index/path_census.hpp"
#include "runtime/lcgr/index/signature.hpp"

namespace ffddm {

QuickCheck plan_quick_check(const PathCensus& census);

}  // namespace ffddm
