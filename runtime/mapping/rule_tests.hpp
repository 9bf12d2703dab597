// What mapping rules ask of their items, solved on first need. The tests here see most failures
// without unifying anything.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "runtime/base/regex.hpp"
#include "runtime/mapping/paths.hpp"
#include "runtime/program/mapping_rules.hpp"
#include "runtime/solver/solver.hpp"

namespace ffddm {

/// False only if two terms of one solver clash at some path.
bool may_unify(Term left, Term right, Domains& domains);

class RuleTests {
 public:
  struct Pattern {
    Paths::Path path;
    Regex expression;
  };

  /// `kind` is the setting that declares the rules.
  RuleTests(const Program& program, std::string_view kind, Solver& solver);

  [[nodiscard]] std::span<const MappingRule> rules() const { return rules_; }
  Paths& paths() { return paths_; }

  /// A block with a root for each item; empty if the rule can never hold. The first call for each
  /// rule empties the heap.
  Block solved(std::uint32_t rule);
  /// One for each of the rule's own.
  std::span<Pattern> patterns(std::uint32_t rule);

 private:
  struct Prepared {
    PredicateId predicate = kNo<PredicateId>;
    std::optional<BlockCells> solved;
    std::vector<Pattern> patterns;
  };

  Solver& solver_;
  Paths paths_;
  std::vector<MappingRule> rules_;
  std::vector<Prepared> prepared_;
};

}  // namespace ffddm
