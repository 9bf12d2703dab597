// Writes forms into the syntax tree, after the types inferred for them.
//
// In FF-DDM a path through a feature that several types have is a disjunction of those types. So
// the first such path in a conjunction is preceded by an equation that says which it is:
//
//   <NP head> = [head]    <NP head agr> = <VP agr>
#pragma once

#include <span>

#include "src/readers/patr/grammar.hpp"

namespace ffddm::patr {

void write_forms(std::span<const Form> forms, const Parameters& parameters, syntax::Tree& tree);

}  // namespace ffddm::patr
