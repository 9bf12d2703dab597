// Checks overrides and tests: where they stand, and what may be on each side.
#pragma once

#include "src/compile/check/types.hpp"
#include "src/syntax/report.hpp"
#include "src/syntax/tree.hpp"

namespace ffddm::check {

void check_closings(const syntax::Tree& tree, Types& types, syntax::Report& report);

}  // namespace ffddm::check
