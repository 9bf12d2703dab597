// `!=`. Its right side becomes a list of demands on the left, and the difference fails once the
// left is sure to meet them all. A side with choices becomes one such list for each way to choose.
#pragma once

#include <compare>
#include <vector>

#include "tests/random/graph.hpp"

namespace oracle {

/// On the value at the end of `path`.
struct Demand {
  std::vector<FeatureId> path;
  TypeSet types = kAnything;
  /// A node that it equals, or 0.
  NodeId equal = 0;
  /// One more than the number of a local that matches anything, but the same each time; or 0.
  std::size_t wildcard = 0;

  // NOLINTNEXTLINE(modernize-use-nullptr): it mistakes the 0 in the generated comparison.
  auto operator<=>(const Demand& other) const = default;
};

struct Difference {
  NodeId subject = 0;
  /// Each comes after those that demand the features on its path.
  std::vector<Demand> demands;

  // NOLINTNEXTLINE(modernize-use-nullptr): it mistakes the 0 in the generated comparison.
  auto operator<=>(const Difference& other) const = default;
};

/// How a value stands to what is demanded of it.
struct Standing {
  /// Of several demands, the one whose kind comes first here speaks for all.
  enum class Kind {
    apart,      ///< It can never meet it.
    undecided,  ///< It does not meet it now, whichever of their maximal types the nodes have.
    depends,    ///< On which of its maximal types `node` has.
    same,       ///< It meets it.
  };

  Kind kind = Kind::same;
  NodeId node = 0;
};

/// Imposes `subject != other`, or adds it to `waiting`; false if that fails at once. `other` is a
/// side of an equation in the definition, whose variables are the nodes from `variables` on.
bool exclude(Graph& graph, NodeId subject, const Value& other, const Definition& definition,
             NodeId variables, std::vector<Difference>& waiting);

/// It only fills in features that nodes are sure to have.
Standing standing_of(Graph& graph, const Difference& difference);

}  // namespace oracle
