// What kind of values two that clash are, which says how near the miss is (see costs.hpp).
#pragma once

#include "runtime/program/type_system.hpp"

namespace ffddm::explain {

bool is_built_in_list(Term term);

class Shapes {
 public:
  Shapes(const Program& program, const Domains& domains) : types_(program), domains_(domains) {}

  /// They are built-in lists, or just one is a cell of TDL's lists, which has a FIRST.
  [[nodiscard]] bool differ_in_length(Term left, Term right) const;
  /// Neither has features, though a subtype may.
  [[nodiscard]] bool are_atomic(Term left, Term right) const;

 private:
  /// Those of a structure's first most general type.
  [[nodiscard]] std::span<const Slot> slots_of(Term term) const;

  TypeSystem types_;
  const Domains& domains_;
  mutable tsl::robin_map<Cell, std::span<const Slot>> slots_;
};

}  // namespace ffddm::explain
