// Resolves the disjunctions of a constrained term in every way.
//
//   before   v(agr(N, P)) with not3s(N, P)
//   after    v(agr(sing, 1st))   v(agr(sing, 2nd))   v(agr(plural, _))
//
// A type stands for its subtypes, so it is no disjunction. Recursive goals with endlessly many
// solutions stay as constraints on a reading.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "runtime/program/type_system.hpp"
#include "runtime/solver/solver.hpp"

namespace ffddm {

/// At most `most` distinct readings of a projected block; `more` is set if there are others.
std::vector<BlockCells> find_readings(Block block, std::size_t most, Solver& solver,
                                      const TypeSystem& types, bool& more);

/// In a reading: the name of an atom, or of a type of a hierarchy.
std::optional<std::string_view> atom_name(Term value, Solver& solver, const TypeSystem& types);

}  // namespace ffddm
