// Rewrites what NLTK's chart parsers compare as it is written, where unification would do more.
//
//   before   ?c[F=a] -> W[CAT=?c]          S -> ?x VP[L=(?a, b)]
//   after    NP[F=a] -> W[CAT=NP]          S -> '?x'[] VP[L='nltk.tuple(?a, "b")']
//            VP[F=a] -> W[CAT=VP]
//
// Afterwards the grammar has a start, every mother and daughter has a string as its category, and
// no daughter has a variable inside a tuple, a set or an expression.
#pragma once

#include "src/readers/nltk/grammar.hpp"

namespace ffddm::nltk {

/// The grammar must have a production. Warns of each thing that can hardly be meant.
void match_as_written(Grammar& grammar, syntax::Report& report);

}  // namespace ffddm::nltk
