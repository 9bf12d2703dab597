// A sentence begins with a capital whatever its first word is. So `Sie schläft` may begin with
// `sie`, even though the grammar also has `Sie`.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "runtime/words/lattice.hpp"

namespace ffddm {

/// Punctuation before the first word does not count.
bool can_be_first_word(std::string_view token);

/// The token without its capital, in the one way that suits the grammar's letters. None unless it
/// has a capital, or if the grammar keeps capitals.
std::vector<std::string> in_lower_case(std::string_view token, WordFinder& words);

/// Whether a word without its capital would only repeat what a word with it gives: the grammar
/// lists one as a mere copy of the other, or its patterns take both.
bool repeats(WordId lower, WordId capitalised, const WordFinder& words);

/// Adds nothing if the grammar keeps capitals.
void add_first_word_in_lower_case(Lattice& lattice, WordFinder& words);

}  // namespace ffddm
