// Checks the cells of a clause that came straight from a file.
#pragma once

#include <functional>

#include "runtime/program/program.hpp"

namespace ffddm {

/// Whether they are a block of finite terms and goals, with the program's symbols, functors and
/// predicates at their arities.
bool is_well_formed(Block clause, const Program& program);

/// The same for a block of the chart's, which may also have domains, words and opaque terms. The
/// caller has checked the numbers of its atoms, domains and predicates.
bool is_well_formed(Block term, const Program& program,
                    const std::function<std::uint32_t(PredicateId)>& arity_of_predicate);

}  // namespace ffddm
