// The paper's `divide`: splits a constraint into parts that share no variable.
#pragma once

#include "runtime/terms/heap.hpp"
#include "runtime/terms/variables.hpp"

namespace ffddm {

struct GoalPart {
  /// In order of predicate, so that the same part tends to be written the same way.
  Addresses goals;
  /// In order of occurrence.
  Addresses variables;
};

using GoalParts = absl::InlinedVector<GoalPart, 4>;

class Divider {
 public:
  GoalParts divide(const Heap& heap, Addresses goals);

 private:
  VariableScan scan_;
  CellNotes first_goal_;
};

}  // namespace ffddm
