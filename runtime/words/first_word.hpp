// A sentence begins with a capital whatever its first word is. So `Sie schläft` may begin with
// `sie`, even though the grammar also has `Sie`.
#pragma once

#include "runtime/words/tokenizer.hpp"

namespace ffddm {

/// Adds nothing if the grammar keeps capitals (see reserved.hpp), or if it lists the capitalised
/// word as a mere copy of the other.
void add_first_word_in_lower_case(Lattice& lattice, const Program& program, const Lexicon& lexicon);

}  // namespace ffddm
