// What both programs say about a sentence, besides its count. All of it is safe for a terminal.
#pragma once

#include <string>

#include "ffddm/parser.hpp"

namespace ffddm {

/// `unknown word "wlaks"; did you mean "walks" or "walk"?`.
std::string describe(const UnknownWord& unknown);
/// `guessed word "wlaks"; did you mean "walks"?`.
std::string describe_guess(const UnknownWord& guessed);

/// The first word that the grammar has no entry for at all, or nothing.
std::string first_missing(const Parse& parse);
/// In the grammar's own notation.
std::string how_to_add(std::string_view word, const Grammar& grammar);

/// For a sentence with infinitely many parses: names the rules to blame.
std::string describe_cycle(const Parse& parse);

}  // namespace ffddm
