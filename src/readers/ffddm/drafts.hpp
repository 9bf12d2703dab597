// Makes what it can of a form that has a syntax error, for an editor's tree. Whatever is open ends
// at the first token that cannot belong to it, and a missing value is `_`.
//
//   before   (defword he (n) (<n agr
//   after    (defword he (n) (<n agr> = _))
#pragma once

#include <cstddef>
#include <span>

#include "src/syntax/report.hpp"
#include "src/syntax/tree.hpp"

namespace ffddm::syntax {

struct DraftToken {
  /// As the lexer numbers them.
  std::size_t type;
  Extent extent;
  /// kNo unless it is a name, a local or a string.
  NameId name;
};

/// Adds one form. Conditions outside any form make a `defstart` without a variable.
void read_draft(std::span<const DraftToken> tokens, Tree& tree);

}  // namespace ffddm::syntax
