// Read PC-PATR's two files into a Grammar. What cannot be read is reported and left out.
#pragma once

#include "src/readers/patr/grammar.hpp"

namespace ffddm::patr {

/// A .grm file. Names are interned in `names`.
void read_statements(const syntax::Source& source, char comment_character, Grammar& grammar,
                     syntax::Tree& names, syntax::Report& report);

/// A .lex file.
void read_lexicon(const syntax::Source& source, char comment_character, Grammar& grammar,
                  syntax::Tree& names, syntax::Report& report);

}  // namespace ffddm::patr
