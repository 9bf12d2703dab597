// Writes a TDL grammar's instances as FF-DDM forms.
//
//   an entry           (defword dog (dog_n1) (<dog_n1> = [noun-lex ...]))
//   a rule             (defrule head-comp (head-comp -> dtr1 dtr2) :head dtr1 :without (ARGS) ...)
//   a node's label     (defddmacro tree.category (x name) (<x> = [...] <name> = 'NP'))
//   any other          (defddmacro start.root (x) (<x> = [...]))
#pragma once

#include "src/readers/tdl/configuration.hpp"
#include "src/readers/tdl/value_writer.hpp"

namespace ffddm::tdl {

/// With a `defstart` for each of the configuration's roots.
void write_instances(const Grammar& grammar, Types& types, const Lists& lists,
                     Configuration& configuration, Names& names, ValueWriter& values,
                     syntax::Tree& tree, Report& report);

/// The instance that a configuration names as a root. Null if there is none, which is reported.
const Definition* find_root(const Configuration::Word& name, const Grammar& grammar, Names& names,
                            Report& report);

}  // namespace ffddm::tdl
