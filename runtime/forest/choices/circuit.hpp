// Formulas over facts, without variables. Equal ones are stored once, and constants are folded as
// they are built, so comparing two simplified formulas is comparing two numbers.
#pragma once

#include <absl/container/inlined_vector.h>

#include <cstddef>
#include <cstdint>
#include <span>

#include "runtime/terms/block_table.hpp"

namespace ffddm {

/// A fact or a conjunction, in all but the low bit, which negates it.
using Gate = std::uint32_t;
using Gates = absl::InlinedVector<Gate, 8>;

/// The empty conjunction.
inline constexpr Gate kTrue = 0;
inline constexpr Gate kFalse = 1;

constexpr Gate negated(Gate gate) { return gate ^ 1U; }
constexpr bool is_negated(Gate gate) { return (gate & 1U) != 0; }

class Circuit {
 public:
  Circuit() { gates_.intern({}); }

  static constexpr Gate fact(std::uint32_t fact) { return fact << 2 | 2U; }
  Gate all_of(const Gates& parts);
  Gate any_of(Gates parts);

  // These look past a negation.
  static constexpr bool is_fact(Gate gate) { return (gate & 2U) != 0; }
  static constexpr std::uint32_t fact_of(Gate gate) { return gate >> 2; }
  [[nodiscard]] std::span<const Gate> parts_of(Gate gate) const { return gates_[gate >> 2]; }

  /// Adds the parts of a conjunction, or else the gate itself.
  template <typename Out>
  void append_conjuncts(Gate gate, Out& out) const {
    if (is_fact(gate) || is_negated(gate)) {
      out.push_back(gate);
    } else {
      out.insert(out.end(), parts_of(gate).begin(), parts_of(gate).end());
    }
  }

  [[nodiscard]] std::size_t bytes() const { return gates_.bytes(); }

 private:
  BlockTable gates_;
};

}  // namespace ffddm
