// Unification of feature structures that have no types yet, by union-find. A node has arcs, named
// by features, and whatever else its user keeps in a `Label`.
//
// Besides unifying real values, it infers types. If all the values that can ever meet in a grammar
// are unified, with their atoms left out, each node that remains has the features of one type. That
// is Steensgaard's points-to analysis, with features for fields.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "src/syntax/tree.hpp"

namespace ffddm::untyped {

enum class NodeId : std::uint32_t {};
using Arc = std::pair<syntax::NameId, NodeId>;

template <typename Label>
class FeatureGraph {
 public:
  struct Node : Label {
    /// In the order in which they were added.
    std::vector<Arc> arcs;

    auto operator<=>(const Node&) const = default;  // NOLINT(modernize-use-nullptr)
  };

  NodeId add(Label label = {}) {
    nodes_.push_back({std::move(label)});
    return merged_into_.emplace_back(static_cast<NodeId>(merged_into_.size()));
  }

  /// Adds a copy of another graph, and returns the copy of `root`.
  NodeId add_graph(const FeatureGraph& other, NodeId root) {
    const auto shifted = [offset = size()](NodeId id) {
      return static_cast<NodeId>(raw(id) + offset);
    };
    for (std::size_t i = 0; i < other.size(); ++i) {
      merged_into_.push_back(shifted(other.merged_into_[i]));
      for (Arc& arc : nodes_.emplace_back(other.nodes_[i]).arcs) {
        arc.second = shifted(arc.second);
      }
    }
    return shifted(root);
  }

  /// The oldest of the nodes that have been unified with this one. It stands for them all.
  [[nodiscard]] NodeId find(NodeId id) const {
    while (merged_into_[raw(id)] != id) {
      NodeId& next = merged_into_[raw(id)];
      id = next = merged_into_[raw(next)];
    }
    return id;
  }
  /// The reference lasts until a node is added.
  Node& operator[](NodeId id) { return nodes_[raw(find(id))]; }
  const Node& operator[](NodeId id) const { return nodes_[raw(find(id))]; }

  /// kNo if there is no such arc.
  [[nodiscard]] NodeId follow(NodeId from, syntax::NameId feature) const {
    const std::vector<Arc>& arcs = (*this)[from].arcs;
    const auto arc = std::ranges::find(arcs, feature, &Arc::first);
    return arc == arcs.end() ? kNo<NodeId> : find(arc->second);
  }
  /// The same, but a missing arc is made, to a new node with this label.
  NodeId reach(NodeId from, syntax::NameId feature, Label label = {}) {
    NodeId id = follow(from, feature);
    if (id == kNo<NodeId>) {
      id = add(std::move(label));
      (*this)[from].arcs.emplace_back(feature, id);
    }
    return id;
  }

  /// `merge(kept, gone)` joins the labels of two nodes before their arcs are joined. If that
  /// returns false so does this, and the graph is of no further use.
  template <typename Merge>
  bool unify(NodeId left, NodeId right, Merge merge) {
    for (std::vector<std::pair<NodeId, NodeId>> pairs{{left, right}}; !pairs.empty();) {
      const auto [kept, gone] = std::minmax({find(pairs.back().first), find(pairs.back().second)});
      pairs.pop_back();
      if (kept == gone) {
        continue;
      }
      Node old = std::exchange(nodes_[raw(gone)], {});
      merged_into_[raw(gone)] = kept;
      if (!merge(nodes_[raw(kept)], old)) {
        return false;
      }
      for (const Arc& arc : old.arcs) {
        if (const NodeId other = follow(kept, arc.first); other != kNo<NodeId>) {
          pairs.emplace_back(other, arc.second);
        } else {
          nodes_[raw(kept)].arcs.push_back(arc);
        }
      }
    }
    return true;
  }

  /// By id. One that was merged into another is empty.
  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }
  [[nodiscard]] std::size_t size() const { return nodes_.size(); }
  auto operator<=>(const FeatureGraph&) const = default;  // NOLINT(modernize-use-nullptr)

 private:
  std::vector<Node> nodes_;
  /// Looking a node up shortens its chain.
  mutable std::vector<NodeId> merged_into_;
};

}  // namespace ffddm::untyped
