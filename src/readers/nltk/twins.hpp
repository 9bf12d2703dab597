// NLTK knows an edge by its production with the variables filled in. So two productions that come
// out the same over the same daughters, twins, give one tree between them, where two rules give
// two.
//
//   NP[NUM=?n] -> N[NUM=?n]
//   NP[NUM=pl] -> N[NUM=pl]
//
// These are twins over a plural noun, but not over one without NUM, which leaves ?n a variable. The
// later of two is therefore guarded, so that it applies only where the two come out different:
// where a variable stays open, has another value than its counterpart, or is a structure with more
// or fewer features. If the grammar allows none of these, it is dropped.
#pragma once

#include "src/readers/nltk/grammar.hpp"

namespace ffddm::nltk {

/// Warns where no guard can tell whether two productions are twins. Also guards each production
/// with `category_sources`.
void separate_twins(Grammar& grammar, syntax::Report& report);

}  // namespace ffddm::nltk
