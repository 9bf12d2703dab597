// What a rule does that is not unification: its overrides (`<=`) and its tests (`==`). They run
// when the rule has all its daughters, and are its *closing*.
//
//   (<s h f> <= <b f>)                'closing:'([r, override, ['0',h,f], ['2',f]]).
//   (<a h> == (not [f: x]))           'closing:'([r, now, ['1',h], [not,[has,f,[is,x]]]]).
//
// They are facts of one reserved predicate, so the rule's own clause stays what its equations say.
// docs/lcgr.md has their form, and runtime/closing carries them out.
#pragma once

#include <tsl/robin_map.h>

#include <array>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/program/program.hpp"

namespace ffddm {

enum class ClosingId : std::uint32_t {};
enum class TestId : std::uint32_t {};

/// What a test says of one value.
struct TestFormula {
  /// The value is the atom `name`; it is the first atom that `name` met; it has the feature `name`,
  /// of whose value the one part holds. The rest join their parts.
  enum class Kind : std::uint8_t { is, same, has, negation, all, any, conditional, equivalence };
  /// By kind, in LCGR. From `not` on, FF-DDM spells them alike.
  static constexpr std::array<std::string_view, 8> kNames{"is",  "same", "has", "not",
                                                          "and", "or",   "if",  "iff"};

  Kind kind = Kind::all;
  SymbolId name = kNo<SymbolId>;
  std::vector<TestFormula> parts;

  /// Whether it holds of a value of which nothing is known.
  [[nodiscard]] bool holds_of_nothing() const;
  /// Whether a formula of a kind can have so many parts.
  static bool takes(Kind kind, std::size_t parts);
};

struct Test {
  std::vector<SymbolId> path;
  TestFormula formula;
};

/// A rule's use of a test. Its nodes are numbered from the mother, which is 0.
struct Check {
  /// When the rule closes, on the finished tree as well, or only there.
  enum class When : std::uint8_t { now, always, finally };
  static constexpr std::array<std::string_view, 3> kNames{"now", "always", "finally"};

  When when = When::now;
  std::uint32_t node = 0;
  TestId test{};
};

struct Override {
  static constexpr std::string_view kName = "override";

  std::uint32_t node = 0;
  std::vector<SymbolId> path;
  /// For each feature of the path, the name of the type to make if nothing is there to have it. kNo
  /// where the feature settles that.
  std::vector<SymbolId> types;
  /// The new value is this atom, or else that of the path from the node.
  SymbolId atom = kNo<SymbolId>;
  std::uint32_t source_node = 0;
  std::vector<SymbolId> source_path;
};

/// Each in written order.
struct Closing {
  std::vector<Override> overrides;
  std::vector<Check> checks;

  [[nodiscard]] bool mentions(std::uint32_t node) const;
};

/// Those of a program, in which equal ones are one.
struct Closings {
  /// A fact that is malformed, or that does not fit its rule.
  struct Fault {
    ClauseId clause;
    std::string message;
  };

  Closings(const Program& program, PredicateId predicate);

  /// kNo if the rule has none.
  [[nodiscard]] ClosingId of(const Rule& rule) const {
    const auto found = by_rule.find(rule.name);
    return found == by_rule.end() ? kNo<ClosingId> : found->second;
  }
  const Closing& operator[](ClosingId closing) const { return all[raw(closing)]; }
  const Test& operator[](TestId test) const { return tests[raw(test)]; }

  std::vector<Closing> all;
  std::vector<Test> tests;
  tsl::robin_map<SymbolId, ClosingId> by_rule;
  /// All that they look at or change.
  std::set<SymbolId> features;
  bool has_overrides = false;
  std::optional<Fault> fault;
};

/// Adds the features of which a test asks whether a condition has mentioned them: its answer for
/// such a feature without a value is not that for a missing one.
void add_features_to_mark(const Test& test, std::set<SymbolId>& features);

}  // namespace ffddm
