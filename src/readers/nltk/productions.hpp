// Reads the productions and the %start of one file, a line at a time.
#pragma once

#include "src/readers/nltk/expressions.hpp"
#include "src/readers/nltk/grammar.hpp"

namespace ffddm::nltk {

/// That of CFG.fromstring, where `VP/NP` is one name, or that of FeatureGrammar.fromstring.
enum class Style { plain, features };

/// A faulty line is reported and left out. Returns whether there was none.
bool read_productions(const syntax::Source& source, Style style, Dialect dialect, Grammar& grammar,
                      syntax::Report& report);

}  // namespace ffddm::nltk
