// Has a forest's links state the facts about rules. Few callers need them, so `annotate` leaves
// them out.
//
//   (s (np he) (vp walks (gap)))      s makes 1-2; np makes 1-1; vp makes 2-2
//
// Those say nothing of empty phrases, or of the order in a chain of rules. The whole derivation
// does: s, np, a word, vp, a word, gap.
#pragma once

#include <cstdint>
#include <map>

#include "runtime/forest/choices/annotation.hpp"
#include "runtime/forest/choices/constraint.hpp"

namespace ffddm {

/// Each link that finishes a phrase of some tokens comes to state its rule.
void state_rules(AnnotatedForest& whole, const Program& program, Budget& budget);

/// The fact that stands for each test of a derivation.
using DerivationFacts = std::map<const Formula*, std::uint32_t>;

/// Adds whatever the formula's tests of rules and of derivations ask about.
DerivationFacts state_tested(const Formula& formula, AnnotatedForest& whole, const Program& program,
                             Budget& budget);

}  // namespace ffddm
