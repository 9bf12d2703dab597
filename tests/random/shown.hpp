// What the parser shows, in the brute-force solver's terms.
#pragma once

#include <string>

#include "ffddm/tree.hpp"
#include "tests/random/solver.hpp"

namespace oracle {

/// A definition of one value whose solutions are what the features denote: a tag becomes a local,
/// and a choice or a constraint becomes an `or`. Throws Unknown if alternatives were left out or a
/// macro is not the model's, and std::invalid_argument for what no grammar could mean.
Definition definition_of(const Model& model, const ffddm::Features& features);

/// Whether the features have no choice, no set of types and no constraint but differences.
bool is_resolved(const ffddm::Features& features);

/// All that the features hold, as text: only for telling whether two are the same.
std::string fingerprint(const ffddm::Features& features);

/// A tree without its features: `(x:rule1 0-2 (w1 "ka" 0-1) ("mi" 1-2))`.
std::string shape_of(const ffddm::Tree& tree, bool with_rules = true);
std::string shape_of(const Derivation& tree, bool with_rules = true);

}  // namespace oracle
