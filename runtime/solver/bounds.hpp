// Where the solver gives up. A step is one cell of a constraint or clause that is written down.
// docs/limits.md states these figures.
#pragma once

#include <cstddef>
#include <cstdint>

namespace ffddm::bounds {

/// Normalizations inside one another.
inline constexpr std::uint32_t kDepth = 2000;
/// Steps for one projection.
inline constexpr std::uint64_t kSteps = 200'000'000;
/// Steps for one constraint with recursive goals.
inline constexpr std::uint64_t kRecursionSteps = 4'000'000;
/// Such a constraint may grow to this many times its cells, plus the slack.
inline constexpr std::size_t kGrowthFactor = 4;
inline constexpr std::size_t kGrowthSlack = 300;
/// Steps that one sentence may spend on recursion that does not fold.
inline constexpr std::uint64_t kWastedSteps = 12'000'000;

/// Type constraints that each bring on the next, in one unification.
inline constexpr std::uint32_t kConstraintRounds = 50'000;
/// Steps between the calls of a task's checkpoint.
inline constexpr std::uint64_t kStepsBetweenCheckpoints = 100'000;
/// Callers count a unification as one piece of work. Its cells beyond these are steps too.
inline constexpr std::uint64_t kCellsOfUsualTerms = 1000;

/// More goals than this, on variables that are all kept, are only tested for a solution.
inline constexpr std::size_t kGoalsToJoin = 8;

/// How many determinate recursive goals to reduce in a row, for terms of this many cells.
constexpr std::size_t fuel(std::size_t cells) { return 64 + 2 * cells; }

}  // namespace ffddm::bounds
