// Writes a TDL grammar's types as `deftype` and `defconstraint` forms.
//
// A type at the top of the hierarchy that has no features, and that no value is said to have, is
// left out. So `*top*` is any value, signs and lists become hierarchies of their own, and cases and
// genders hierarchies of atoms.
#pragma once

#include <span>

#include "src/readers/tdl/value_writer.hpp"

namespace ffddm::tdl {

/// `named` are the types that the settings name. Reports what is ill-formed or endless.
void write_types(const Grammar& grammar, Types& types, std::span<const Type> named, Names& names,
                 ValueWriter& values, syntax::Tree& tree, Report& report);

}  // namespace ffddm::tdl
