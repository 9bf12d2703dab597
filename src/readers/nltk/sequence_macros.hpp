// Macros that carry out `+` while parsing, for tuples and sets that a production goes on to
// compare.
//
//   before   (?a + ?b)
//   after    [nltk.tuple items: ?2]   where (nltk.splice ?b (list) ?1) (nltk.splice ?a ?1 ?2)
//
// Such a set has a slot for each atom that it could hold, with that atom or the empty set in it. So
// equal sets are equal terms, and a union needs no recursion. Of the atoms p and q:
//
//   before   {q}
//   after    [nltk.union items: (list [nltk.set items: (list)] q)]
#pragma once

#include <set>
#include <string_view>

#include "src/syntax/tree.hpp"

namespace ffddm::nltk {

/// Each takes an operand, a list, and that list with the operand added.
inline constexpr std::string_view kSplice = "nltk.splice";
inline constexpr std::string_view kUnite = "nltk.unite";

/// `atoms` are all that an operand can be besides a tuple, or a set. The forms are placed at `at`.
void add_tuple_macros(const std::set<std::string_view>& atoms, syntax::Location at,
                      syntax::Tree& tree);
void add_set_macros(const std::set<std::string_view>& atoms, syntax::Location at,
                    syntax::Tree& tree);

}  // namespace ffddm::nltk
