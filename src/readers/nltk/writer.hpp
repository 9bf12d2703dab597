// Writes an NLTK grammar into the syntax tree: its types, its start, and a form for each
// production.
//
//   before   NP[NUM=?n] -> NP[NUM=?n] PP | 'it'
//   after    (defrule NP-1 (NP -> NP1 PP) (<NP> = [NP NUM: ?n] <NP1> = [NP NUM: ?n] <PP> = PP))
//            (defword it (NP) (<NP> = [NP NUM: ?n]))
#pragma once

#include "src/readers/nltk/grammar.hpp"

namespace ffddm::nltk {

void write_grammar(Grammar& grammar, syntax::Report& report);

}  // namespace ffddm::nltk
