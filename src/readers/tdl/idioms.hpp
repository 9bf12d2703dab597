// A configuration's idioms and trigger rules. Like any other instance, each is a macro already.
//
//   idiom-rules := "idioms.mtr".   (defddmacro idioms.rule (x) (start.keep+tabs <x>))  and so on
//   non-idiom-root := plain.       (defddmacro idioms.exempt (x) (start.plain <x>))
//   generation-trigger-rules := "trigger.mtr".   (defddmacro triggers.rule (x) (start.do_gr <x>))
#pragma once

#include <vector>

#include "src/readers/tdl/side_files.hpp"
#include "src/readers/tdl/statements.hpp"

namespace ffddm::tdl {

/// Adds the rules to the grammar's instances, and notes which they are.
void read_idioms(Configuration& configuration, Statements& statements, Grammar& grammar,
                 Report& report);

/// Writes the macros, and returns the setting that turns them on, if they are in use.
std::vector<Setting> write_idioms(Configuration& configuration, const Grammar& grammar,
                                  Names& names, syntax::Tree& tree, Report& report);

/// The same two steps for the trigger rules.
void read_triggers(Configuration& configuration, Statements& statements, Grammar& grammar);
void write_triggers(const Grammar& grammar, const Names& names, syntax::Tree& tree, Report& report);

}  // namespace ffddm::tdl
