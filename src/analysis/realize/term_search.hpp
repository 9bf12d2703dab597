// Fills a chart for a meaning that is a nested term, a list or a logic expression.
//
// A phrase is kept if each of its meanings fits the whole (see term_target.hpp), and other words
// are strays (see meaning_chart.hpp). But a rule may drop a whole phrase's meaning. If that may
// happen and the grammar is small, a second chart keeps all phrases, with a variable in the place
// of what does not fit. That packs them into few edges, and loses no sentence.
#pragma once

#include <string>

#include "src/analysis/realize/meaning_chart.hpp"
#include "src/analysis/realize/term_grammar.hpp"

namespace ffddm::realize {

/// `cells` are one case of the value, and `path` is for messages. Throws LimitError.
Harvest search_term(TermGrammar& grammar, const BlockCells& cells, const Value& value,
                    meanings::NewAtoms& atoms, const std::string& path, const ChartBounds& bounds);

}  // namespace ffddm::realize
