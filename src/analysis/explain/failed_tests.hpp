// Finds the tests (`==`) that keep a sentence from parsing. The sentence is parsed again with one
// test waived, for each that was false of something; or, if no one test is to blame, with all of
// them waived. The smallest tree that this gives is then solved by itself, to find where the test
// fails.
#pragma once

#include <vector>

#include "ffddm/explanation.hpp"
#include "runtime/lcgr/grammar_data.hpp"
#include "runtime/output/render/spacing.hpp"
#include "runtime/words/lattice.hpp"

namespace ffddm::explain {

/// Best first. `program` is the grammar's, with the lattice's additions.
std::vector<Explanation::Miss> find_failed_tests(const Grammar::Data& grammar,
                                                 const Program& program, const Lattice& lattice,
                                                 const Spacing& spacing);

}  // namespace ffddm::explain
