// A word's lemma, part of speech and morphology, as the grammar's own macros state them:
//
//   (defddmacro conllu.Case (w value) (<value> = <w agr case>))
//   (defddmacro conllu.UPOS (w value) (<w cat> = n <value> = NOUN))
//
// A definition may resolve a disjunction of the word, but not fill in what the word leaves open.
#pragma once

#include <string_view>
#include <utility>
#include <vector>

#include "ffddm/tree.hpp"
#include "runtime/program/type_system.hpp"
#include "runtime/solver/solver.hpp"

namespace ffddm {

class Fields {
 public:
  explicit Fields(const Program& program);

  [[nodiscard]] bool empty() const { return macros_.empty() && !spelling_is_lemma_; }
  /// `word` is all that the parse knows of the node.
  void add(Block word, Solver& solver, const TypeSystem& types, Node& node) const;

 private:
  std::vector<std::pair<std::string_view, PredicateId>> macros_;
  bool spelling_is_lemma_ = false;
};

}  // namespace ffddm
