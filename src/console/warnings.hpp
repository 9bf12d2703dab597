// Warnings about clauses and goals that are well formed, but most likely not what was meant.
#pragma once

#include <vector>

#include "src/console/clause.hpp"
#include "src/console/image.hpp"

namespace ffddm::query {

/// A grammar's names that Prolog reads as something else: `non-nom`, or `noun` for `noun{}`.
void find_misread_names(const Clause& clause, const Image& image,
                        std::vector<Diagnostic>& warnings);

/// Variables that occur once, and do not start with `_`.
void find_singletons(const Clause& clause, std::vector<Diagnostic>& warnings);

}  // namespace ffddm::query
