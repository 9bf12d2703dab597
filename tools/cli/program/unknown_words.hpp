// What the programs say of a word that the grammar lacks.
#pragma once

#include <string>

#include "ffddm/parser.hpp"

namespace ffddm {

/// `unknown word "wlaks"; did you mean "walks" or "walk"?`, safe for a terminal.
std::string describe(const UnknownWord& unknown);

}  // namespace ffddm
