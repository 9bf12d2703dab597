// Warns of what is legal but can hardly be meant. Only `ffddmc check` asks for it.
//
// A warning that something is dead or impossible is proved; where a search runs out, nothing is
// said. Only the warnings about spelling are guesses.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "ffddm/grammar.hpp"
#include "runtime/lcgr/grammar_data.hpp"
#include "src/compile/check/check.hpp"
#include "src/compile/reduce/reduce.hpp"
#include "src/compile/translate/translate.hpp"

namespace ffddm::lint {

/// Macros, types and features that nothing uses.
void warn_of_unused(const syntax::Tree& tree, const check::Declarations& declarations,
                    syntax::Report& report);

/// Variables used once, and atoms that look like typos.
void warn_of_typos(const syntax::Tree& tree, const check::Types& types, syntax::Report& report);

/// Commas and curly quotes that have become a part of a name.
void warn_of_punctuation(const syntax::Tree& tree, syntax::Report& report);

/// Alternatives that can hold alone, but nowhere that they stand.
void warn_of_alternatives(const syntax::Tree& tree, const translate::Translation& translation,
                          std::span<const ClauseId> impossible, syntax::Report& report);

/// Is shown the report with what can be proved quickly, before the long search begins.
using Preview = std::function<void(const syntax::Report&)>;

/// Rules and entries that are in no sentence, and cycles of rules. `grammar` is the reduction's.
void warn_of_dead(const syntax::Tree& tree, const translate::Translation& translation,
                  const Reduction& reduction, const Grammar& grammar, syntax::Report& report,
                  const Preview& preview);

/// Letter classes that no affix has, and irregular forms that are never made.
void warn_of_spellings(const syntax::Tree& tree, const Grammar& grammar, syntax::Report& report);

/// Checks every clause of a grammar that was loaded from LCGR, and warns as `warn_of_dead` does.
/// The last message says what only the source can show. Throws InputError.
std::vector<Diagnostic> lint_compiled(const Grammar& grammar, const std::string& file);

/// The part of the lint that builds no phrases, and so is quick.
inline void lint_forms(const syntax::Tree& tree, const check::Declarations& declarations,
                       const translate::Translation& translation, const Reduction& reduction,
                       syntax::Report& report) {
  warn_of_typos(tree, declarations.types, report);
  warn_of_punctuation(tree, report);
  warn_of_alternatives(tree, translation, reduction.impossible, report);
  // A file of macros or rules alone is meant to be used from elsewhere.
  if (tree.has_words()) {
    warn_of_unused(tree, declarations, report);
  }
}

/// The rest of it, for a grammar that has words.
inline void lint_phrases(const syntax::Tree& tree, const translate::Translation& translation,
                         const Reduction& reduction, const Grammar& grammar, syntax::Report& report,
                         const Preview& preview = {}) {
  warn_of_dead(tree, translation, reduction, grammar, report, preview);
  warn_of_spellings(tree, grammar, report);
}

}  // namespace ffddm::lint
