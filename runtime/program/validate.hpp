// What the engine takes for granted about a program that came from a file, whatever its format.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "runtime/program/program.hpp"

namespace ffddm {

struct ProgramFault {
  enum class Part { functor, type, clause, letter_class, rule, entry, start };

  Part part;
  /// The row in that part's table.
  std::uint32_t row;
  std::string message;
};

/// The first fault, if there is one. Every id and range must lie within its table, and every clause
/// must be a block that Packer made, with the arities that its functors and predicates have.
std::optional<ProgramFault> find_fault(const Program& program);

}  // namespace ffddm
