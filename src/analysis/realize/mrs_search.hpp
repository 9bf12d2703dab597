// Fills a chart for an MRS. An edge is indexed by the relations that it has used. Its category is
// the parser's, without the lists of relations, so the orders of n modifiers share 2^n edges.
//
// A word takes particular relations, whose variables then keep wrong phrases from being built. A
// rule's relations are only counted, by their predicates.
#pragma once

#include <cstddef>
#include <memory>

#include "runtime/lcgr/grammar_data.hpp"
#include "src/analysis/meanings/mrs.hpp"
#include "src/analysis/realize/meaning_chart.hpp"

namespace ffddm::realize {

class MrsSearch {
 public:
  /// The grammar outlives this, and has `mrs.rels`. Both calls throw LimitError.
  explicit MrsSearch(const Grammar::Data& grammar);
  ~MrsSearch();

  /// Sets `uses_triggers` if trigger rules have kept some words out.
  Harvest search(const meanings::Mrs& mrs, const ChartBounds& bounds, bool& uses_triggers);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace ffddm::realize
