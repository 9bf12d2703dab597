// Writes a constraint out for one sentence: each variable becomes each word in turn, and each test
// a formula over the facts that are still possible.
//
//   before   for all X: X.form = on implies X.governor = 1
//   after    not (4 depends on 3) and not (7 depends on 3) and not (7 depends on 6)
//
// A word has exactly one entry and one governor, so a test that must hold is written as "none of
// the other options". All but spans and rules is then only forbidden, which refine.hpp gains by.
#pragma once

#include <vector>

#include "runtime/forest/choices/annotation.hpp"
#include "runtime/forest/choices/circuit.hpp"
#include "runtime/forest/choices/constraint.hpp"

namespace ffddm {

/// Has `whole` state the facts about rules that the formula needs. Warns once for each test of
/// features that an entry leaves open.
Gate ground(const Formula& formula, AnnotatedForest& whole, const Parse::Data& parse,
            Circuit& circuit, Budget& budget, std::vector<Diagnostic>& warnings);

}  // namespace ffddm
