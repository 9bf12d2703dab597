// Finds the errors that need no unification: names that are undeclared or repeated, wrong numbers
// of arguments, features on the wrong type. A tree without them can be translated.
#pragma once

#include "src/compile/check/types.hpp"
#include "src/syntax/report.hpp"
#include "src/syntax/tree.hpp"

namespace ffddm::check {

/// What `(list ...)` is made of.
struct Lists {
  /// kNo if the grammar never spells them.
  NameId first;
  NameId rest;
  /// The declared types that have both features.
  TypeSet cells;
  /// No type has both, and the grammar needs a cell that does.
  bool are_built_in = false;
};

/// It points into the tree.
struct Declarations {
  Types types;
  Lists lists;
};

/// Reports every error, and none that merely follows from another.
Declarations check(const syntax::Tree& tree, syntax::Report& report);

}  // namespace ffddm::check
