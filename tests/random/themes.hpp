// Grammars on a theme: a plain backbone of categories, whose signs carry the features, types and
// conditions of one or more themes. They reach states that random conditions seldom do.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "tests/random/dice.hpp"

namespace oracle {

/// Each part is a template; see templates.hpp.
struct Theme {
  /// Of a sign.
  std::string_view features;
  std::string_view forms;
  /// For a rule with mother `x` and daughters `a` and `b`.
  std::string_view rule;
  /// For the entry `$`.
  std::string_view entry;
  /// A condition that can fail, on a rule's daughter or on the root, which is `$`.
  std::string_view test;
};

/// Constraints on types that values mostly come by through a meet.
extern const Theme kMeets;
/// Lists of one kind of element, as subtypes of cells with recursive constraints.
extern const Theme kTypedLists;
/// Lists that constraints copy, and so append.
extern const Theme kCopiedLists;
/// Differences between values that later rules fill in.
extern const Theme kWaiting;
/// Differences within constraints and about constrained types. It needs `kMeets` and `kWaiting`.
extern const Theme kCrossings;
/// Difference lists and lists of daughters, which grow with the tree and are tested at some depth.
extern const Theme kCollected;
/// Difference lists that nothing tests, but that can come to contain themselves.
extern const Theme kKnots;

/// Together, the themes have no more features than the brute-force solver allows.
std::string random_themed_grammar(const std::vector<Theme>& themes, Dice& dice);

}  // namespace oracle
