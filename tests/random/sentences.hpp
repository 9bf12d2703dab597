// Sentences worth trying on a grammar. Few random strings parse, so most are made by putting
// strings that have a tree into the daughters of a rule, and some of those are then damaged.
#pragma once

#include <vector>

#include "tests/random/dice.hpp"
#include "tests/random/enumerator.hpp"

namespace oracle {

std::vector<Words> random_sentences(const Model& model, Enumerator& enumerator, Dice& dice);

/// Mostly of five to seven words, for what only shows in a deep tree.
std::vector<Words> long_sentences(const Model& model, Enumerator& enumerator, Dice& dice);

}  // namespace oracle
