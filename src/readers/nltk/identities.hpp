// NLTK renames a free variable at each use of its production, so `<t1>` from one word never equals
// `<t1>` from another. Where such expressions are compared, a free variable's identity is therefore
// the place of its phrase in the tree. No two places unify.
//
//   before   S -> A[V=?v] B[V=?v]     A[V=<t1>] -> 'at'
//   after    S[place=?p] -> A[V=?v, place=[up=?p, n=1]] B[V=?v, place=[up=?p, n=2]]
//            A[V=<t1 with the identity ?p>, place=?p] -> 'at'
#pragma once

#include "src/readers/nltk/grammar.hpp"

namespace ffddm::nltk {

void identify_free_variables(Grammar& grammar);

}  // namespace ffddm::nltk
