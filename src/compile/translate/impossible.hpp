// Tells the writer why a definition can never hold, by finding a smallest set of its conditions
// that clash: one that would hold with any of them left out.
#pragma once

#include <span>

#include "src/compile/reduce/inhabitants.hpp"
#include "src/compile/translate/translate.hpp"
#include "src/syntax/report.hpp"
#include "src/syntax/tree.hpp"

namespace ffddm::translate {

/// Adds a warning for each of these clauses that a user wrote.
void warn_of_impossible(const syntax::Tree& tree, const check::Types& types,
                        const Translation& translation, std::span<const ClauseId> impossible,
                        syntax::Report& report);

/// Adds an error for each loop, and a warning for each type whose constraints clash.
void report_empty_types(const syntax::Tree& tree, const check::Types& types,
                        const EmptyTypes& empty, syntax::Report& report);

}  // namespace ffddm::translate
