// Fills a chart for a meaning that is a nested term, a list or a logic expression.
//
// A phrase is kept if each of its meanings fits the whole (see term_target.hpp). A rule may drop a
// daughter's meaning, though. So in a grammar that is small enough the other phrases are kept too,
// with one foreign atom in the place of what does not fit; that packs them into few edges, and
// loses no sentence. In a larger grammar only words are kept so, as strays (see meaning_chart.hpp).
#pragma once

#include <string>

#include "src/analysis/realize/meaning_chart.hpp"
#include "src/analysis/realize/term_grammar.hpp"

namespace ffddm::realize {

/// `cells` are one case of the value, and `path` is for messages. Throws LimitError.
Harvest search_term(TermGrammar& grammar, const BlockCells& cells, const Value& value,
                    meanings::NewAtoms& atoms, const std::string& path, const ChartBounds& bounds);

}  // namespace ffddm::realize
