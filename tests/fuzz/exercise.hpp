// Puts whatever a reader accepts to use. A wrong result ends the program, as a crash would.
#pragma once

#include <string>
#include <vector>

#include "ffddm/compiler.hpp"

namespace ffddm::fuzz {

/// Short, so that an input which only takes long does not hold the fuzzer up.
Limits small_limits();

/// Parses with the grammar, and shows the results in each way.
void exercise(const Grammar& grammar);

/// Aborts if the two give a sentence of the first different counts.
void expect_same_counts(const Grammar& grammar, const Grammar& other);

/// Shows the parse in each way.
void show(const Parse& parse);

}  // namespace ffddm::fuzz
