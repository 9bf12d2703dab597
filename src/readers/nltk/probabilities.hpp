// The probabilities of a .pcfg file, on their way to being weights.
#pragma once

#include "src/readers/nltk/grammar.hpp"

namespace ffddm::nltk {

/// If any production has a probability, gives each one that is above 0. Warns where NLTK would take
/// one for 0, or would refuse a category's sum.
void settle_probabilities(Grammar& grammar, syntax::Report& report);

}  // namespace ffddm::nltk
