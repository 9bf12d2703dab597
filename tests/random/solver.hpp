// Solves a tree's conditions by trying every combination of alternatives, depth first. Equations
// are imposed at once; disjunctions wait in a queue, so that a recursive macro cannot starve the
// goal that would end it. After each alternative, every node gets the constraints that its types
// now call for, and the differences are looked at again.
#pragma once

#include <cstddef>
#include <set>
#include <vector>

#include "tests/random/differences.hpp"
#include "tests/random/terms.hpp"

namespace oracle {

/// A value with the differences that still wait, and whatever else those are about.
struct Solution {
  Term nodes;
  NodeId root = 0;
  std::vector<Difference> differences;

  /// The root, and every node that the differences name.
  std::vector<NodeId*> references();

  // NOLINTNEXTLINE(modernize-use-nullptr): it mistakes the 0 in the generated comparison.
  auto operator<=>(const Solution& other) const = default;
};

/// The most general solutions for one value, one for each combination of alternatives that holds.
struct Solutions {
  /// The values alone, without the differences that still wait.
  Terms terms;
  /// All that a larger tree can depend on.
  std::set<Solution> whole;
  /// False when the search was cut off, so that there may be more.
  bool complete = false;

  [[nodiscard]] bool impossible() const { return complete && terms.empty(); }
};

/// A tree: an entry, or a rule over subtrees.
struct Derivation {
  const Entry* entry = nullptr;
  const Rule* rule = nullptr;
  /// One for each of the rule's daughters. Null for a word, and for a daughter that is left open.
  std::vector<const Derivation*> daughters;
  /// Its nodes, the words inside rules among them.
  std::size_t size = 1;
  /// For its root. Once complete, they stand in for the whole subtree in larger trees.
  Solutions solutions;
};

/// A part of the language to leave out, so as to see whether it matters.
enum class Ignoring {
  nothing,
  constraints,
  differences,
  waiting_differences,  ///< Those that the rule or entry that has them leaves undecided.
};

class Solver {
 public:
  explicit Solver(const Model& model, Ignoring ignoring = Ignoring::nothing)
      : model_(model), hierarchy_(model), ignoring_(ignoring) {}

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] const Hierarchy& hierarchy() const { return hierarchy_; }

  /// For the definition's first variable.
  Solutions solve(const Definition& definition) { return solve(definition, ignoring_); }
  Solutions solve(const Definition& definition, Ignoring ignoring);
  /// Whether the search finds a finite value of the type.
  bool finds_value(TypeId type);
  /// For the root of a tree that may become part of a larger one.
  Solutions solve(const Derivation& tree);
  /// False only if the tree is sure to have no solution.
  bool may_hold(const Derivation& tree);
  /// For one node of a whole parse, `defstart` and all. Nodes are numbered in preorder.
  Solutions solve_parse(const Derivation& tree, std::size_t node = 0);

  /// How often the occurs check alone has made an alternative fail.
  [[nodiscard]] std::size_t cycles_refused() const { return cycles_refused_; }
  /// Whether any solution so far has had a difference still waiting.
  [[nodiscard]] bool has_waited() const { return has_waited_; }
  /// The alternatives tried so far.
  [[nodiscard]] std::size_t steps() const { return steps_; }

 private:
  class Search;

  const Model& model_;
  Hierarchy hierarchy_;
  Ignoring ignoring_;
  bool has_waited_ = false;
  std::size_t cycles_refused_ = 0;
  std::size_t steps_ = 0;
};

}  // namespace oracle
