// Finds the words of a sentence in a grammar whose tokens have features.
//
// The tokens are first rewritten (see mapping/token_mapper.hpp). Each row of them that spells a
// word then adds that word's entries to the sentence, each of which must unify with what the tokens
// say. So does each pattern that matches a token: DELPH-IN's generic entries are patterns that
// match all.
#pragma once

#include <span>

#include "ffddm/input.hpp"
#include "runtime/mapping/token_mapper.hpp"
#include "runtime/words/lattice.hpp"

namespace ffddm {

struct LookUp {
  bool lowers_case;
  bool guesses;
};

/// For tokens as TokenMapper::map takes them. The lattice has its additions and its guessed words.
Lattice mapped_lattice(std::span<const Token> tokens, TokenMapper& mapper, LookUp look_up,
                       WordFinder& words);

}  // namespace ffddm
