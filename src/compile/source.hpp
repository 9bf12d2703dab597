// What the compiler keeps of a grammar's source, so that a failure can be told in its terms.
#pragma once

#include <vector>

#include "ffddm/compiler.hpp"
#include "src/compile/translate/translate.hpp"
#include "src/syntax/report.hpp"
#include "src/syntax/tree.hpp"

namespace ffddm {

struct GrammarSource {
  syntax::Tree tree;
  syntax::Report report;
  translate::Translation translation;
  /// The translation's clauses that the compiled grammar lacks, in order.
  std::vector<ClauseId> impossible;
};

}  // namespace ffddm
