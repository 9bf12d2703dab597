// Reads the terms of one block as the reserved types of vocabulary.hpp.
//
// Terms share their parts, so what they stand for can be exponentially larger, and a lambda term
// may have no normal form at all. Every walk is therefore paid for out of one stock of steps.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "runtime/output/logic/vocabulary.hpp"
#include "runtime/program/type_system.hpp"

namespace ffddm::logic {

class ReservedTerms {
 public:
  ReservedTerms(const Program& program, const TypeSystem& types)
      : program_(program), types_(types) {}

  [[nodiscard]] Form form_of(Term term) const;
  [[nodiscard]] std::string_view name_of(Term atom) const { return program_.name(atom.symbol()); }

  /// None unless it is a list with a known end.
  std::optional<std::vector<Term>> list_items(Term list);
  /// Those of a tuple or a set, with each `+` carried out. None if an operand is not yet known.
  std::optional<std::vector<Term>> sequence_items(Term sequence);

  /// False once the stock is used up.
  bool take_step() { return ++steps_ <= kMaxSteps; }

 private:
  static constexpr std::size_t kMaxSteps = 4'000'000;

  const Program& program_;
  const TypeSystem& types_;
  std::size_t steps_ = 0;
};

}  // namespace ffddm::logic
