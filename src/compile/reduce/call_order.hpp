// Orders a program's predicates so that each comes after those it calls, as far as recursion
// allows.
#pragma once

#include <vector>

#include "runtime/program/program.hpp"

namespace ffddm {

struct CallOrder {
  std::vector<PredicateId> callees_first;
  /// By predicate: some clause calls it.
  std::vector<bool> is_called;
  /// By predicate: it calls itself, directly or not.
  std::vector<bool> is_on_cycle;
};

CallOrder order_calls(const Program& program);

}  // namespace ffddm
