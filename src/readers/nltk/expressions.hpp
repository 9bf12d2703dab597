// Reads a logic expression, in the notation of NLTK's LogicParser or DrtParser.
//
// Its operators bind in an unusual order: `\` and `-` tightest, then application, `=`, the
// quantifiers and the connectives. So `\x.P(x) & Q` is `(\x.P(x)) & Q`.
//
// NLTK renames free variables, and names such as `@x`, apart at each use of a production. Each
// therefore comes out with a variable of the production as its identity.
#pragma once

#include <string_view>

#include "src/readers/nltk/grammar.hpp"
#include "src/readers/nltk/lines.hpp"

namespace ffddm::nltk {

/// In `drt`, the characters `+ : [ ]` are signs; in `first_order` they are parts of names.
enum class Dialect { first_order, drt };

/// Whether some expression on the line has a box, `([x],[...])`.
bool has_box(std::string_view line);

/// Takes an expression whose names are all strings, and sorts them into the production's variables,
/// free variables and the rest.
Value resolve_names(Value expression, syntax::Tree& names);

/// `text` is a part of the current line: what stands between < and >. Throws Fault.
Value read_expression(std::string_view text, Dialect dialect, const Lines& lines,
                      syntax::Tree& names);

}  // namespace ffddm::nltk
