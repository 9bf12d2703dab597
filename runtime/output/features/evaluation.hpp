// Describes a value of a reserved type (runtime/output/logic/vocabulary.hpp) by what it stands for:
// a logic expression reduced, and a tuple or a set as the list of its items.
#pragma once

#include <functional>
#include <optional>

#include "ffddm/tree.hpp"
#include "runtime/output/logic/beta_reducer.hpp"

namespace ffddm {

/// For the terms of one block.
class Evaluation {
 public:
  Evaluation(const Program& program, const TypeSystem& types) : terms_(program, types) {}

  /// None if the term is to be described as the structure that it is.
  std::optional<Value> value_of(Term term, const std::function<Value(Term)>& describe_item);

 private:
  logic::ReservedTerms terms_;
  logic::FreeVariables free_variables_;
};

}  // namespace ffddm
