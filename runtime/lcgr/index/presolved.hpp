// The part of a grammar's automaton that was solved when its binary form was written: the entries,
// the rules, and the steps that a sentence is most likely to take. It is made in runtime/presolve,
// and read through chart/presolved_terms.hpp, which checks each number as it is used.
#pragma once

#include <cstdint>

#include "runtime/lcgr/index/backbone.hpp"
#include "runtime/lcgr/index/run_table.hpp"

namespace ffddm {

/// A category or a remainder. kNo stands for failure.
enum class PresolvedId : std::uint32_t {};

/// In the place of a term: it is left to the parser.
inline constexpr PresolvedId kUnsolved{UINT32_MAX - 1};

struct PresolvedTerm {
  enum class Acceptance : std::uint32_t { unknown, no, yes };

  Signature signature;
  DotId dot;
  RuleId rule;
  /// 1 or 0.
  std::uint32_t is_barred;
  Acceptance acceptance;
  /// For a remainder: in Presolved::steps, in order of category.
  Range steps;
};

/// What a remainder becomes with this category for its next daughter.
struct PresolvedStep {
  PresolvedId category;
  PresolvedId result;
};

struct Presolved {
  /// The domains, paths, clauses and predicates that terms refer to (see chart/portable.hpp).
  RunTable parts;
  /// Run n is the block of term n.
  RunTable blocks;
  Table<PresolvedTerm, PresolvedId> terms;
  Table<PresolvedStep> steps;
  /// Those past the end are unsolved.
  Table<PresolvedId, EntryId> entries;
  Table<PresolvedId, RuleId> rules;
};

/// Keeps apart the terms that have the same cells.
constexpr std::uint32_t term_label(DotId dot, bool is_barred) {
  return 2 * raw(dot) + (is_barred ? 1 : 0);
}

}  // namespace ffddm
