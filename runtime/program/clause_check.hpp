// Checks the cells of a clause that came straight from a file.
#pragma once

#include "runtime/program/program.hpp"

namespace ffddm {

/// Whether they are a block of finite terms and goals, with the program's symbols, functors and
/// predicates at their arities.
bool is_well_formed(Block clause, const Program& program);

}  // namespace ffddm
