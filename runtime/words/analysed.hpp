// Finds the words of a sentence that an analyser has split. Its tokens are not cut or joined, but a
// word may cover several, and letter case and punctuation give way as they do in text.
#pragma once

#include <vector>

#include "ffddm/input.hpp"
#include "runtime/words/lattice.hpp"

namespace ffddm {

/// For tokens as `normalize` leaves them (see input/tokens.hpp).
Lattice lattice_of(const std::vector<Token>& tokens, Tokens splitting, bool guesses,
                   WordFinder& words);

}  // namespace ffddm
