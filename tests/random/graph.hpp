// Feature structures as a graph, with textbook unification. There is no trail: whoever wants to
// try something copies the graph first.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <vector>

#include "tests/random/hierarchy.hpp"

namespace oracle {

/// From 1; 0 is no node.
using NodeId = std::uint16_t;

struct Node {
  TypeSet types = kAnything;
  /// By feature. Only features that all of `types` have are ever filled.
  std::array<NodeId, kMaxFeatures> values{};

  // NOLINTNEXTLINE(modernize-use-nullptr): it mistakes the 0 in the generated comparison.
  auto operator<=>(const Node& other) const = default;
};

/// A value in canonical form: two are equal just when they are equal up to renaming. Node n is at
/// index n - 1, after its values, so the root is last. Every feature that a node is sure to have is
/// filled, and nodes that are sure to be equal are one node.
using Term = std::vector<Node>;

class Graph {
 public:
  explicit Graph(const Hierarchy& hierarchy) : hierarchy_(&hierarchy) {}

  [[nodiscard]] const Hierarchy& hierarchy() const { return *hierarchy_; }

  /// The first of `count` new nodes in a row, of which nothing is known.
  NodeId fresh(std::size_t count = 1);
  /// The last node of a new copy of the term, which is taken to meet its types' constraints.
  NodeId add(const Term& term);

  /// One more than the last node.
  [[nodiscard]] NodeId size() const { return static_cast<NodeId>(nodes_.size()); }
  /// The one node that stands for all that have been unified with this one.
  [[nodiscard]] NodeId find(NodeId node) const;
  [[nodiscard]] TypeSet types(NodeId node) const { return nodes_[find(node)].types; }

  /// The types whose constraints the node has been given.
  [[nodiscard]] TypeSet met(NodeId node) const { return met_[find(node)]; }
  void meet(NodeId node, TypeSet types) { met_[find(node)] |= types; }

  // After one of these three has failed, the graph is of no further use.
  bool narrow(NodeId node, TypeSet types);
  /// The feature's value, or 0 if the node can have no such feature.
  NodeId follow(NodeId node, FeatureId feature);
  bool unify(NodeId left, NodeId right);

  /// Whether `unify` failed only because a structure would have contained itself.
  [[nodiscard]] bool cyclic() const { return cyclic_; }

  [[nodiscard]] Term term(NodeId root) const;
  /// All that lies under several roots, each of which is changed to its number in the result.
  [[nodiscard]] Term extract(const std::vector<NodeId*>& roots) const;

 private:
  enum class Visit : std::uint8_t { never, under_way, over };

  bool merge(NodeId left, NodeId right);
  bool has_cycle(NodeId node, std::vector<Visit>& visits) const;
  NodeId copy(NodeId node, Term& term, std::vector<NodeId>& copies) const;

  const Hierarchy* hierarchy_;
  std::vector<Node> nodes_{Node{}};
  /// The node that each was merged into, or 0.
  std::vector<NodeId> merged_{0};
  std::vector<TypeSet> met_{0};
  bool cyclic_ = false;
};

}  // namespace oracle
