#include "tests/random/graph.hpp"

#include <algorithm>
#include <bit>

namespace oracle {
namespace {

constexpr std::size_t kMaxNodes = 1000;

NodeId append(Term& term, const Node& node) {
  term.push_back(node);
  return static_cast<NodeId>(term.size());
}

}  // namespace

NodeId Graph::fresh(std::size_t count) {
  const std::size_t first = nodes_.size();
  if (first + count > kMaxNodes) {
    throw Unknown{};
  }
  nodes_.resize(first + count);
  merged_.resize(first + count);
  met_.resize(first + count);
  return static_cast<NodeId>(first);
}

NodeId Graph::add(const Term& term) {
  const NodeId before = fresh(term.size()) - 1;
  NodeId last = before;
  for (Node node : term) {
    for (NodeId& value : node.values) {
      value = value == 0 ? 0 : value + before;
    }
    nodes_[++last] = node;
    met_[last] = hierarchy_->constraining(node.types);
  }
  return last;
}

bool Graph::narrow(NodeId node, TypeSet types) { return (nodes_[find(node)].types &= types) != 0; }

NodeId Graph::follow(NodeId node, FeatureId feature) {
  node = find(node);
  if (!narrow(node, hierarchy_->having(feature))) {
    return 0;
  }
  if (nodes_[node].values[feature] == 0) {
    const NodeId value = fresh();
    nodes_[node].values[feature] = value;
  }
  return nodes_[node].values[feature];
}

bool Graph::unify(NodeId left, NodeId right) {
  if (!merge(left, right)) {
    return false;
  }
  // A new cycle goes through a merged node, and all of those lie under `left`.
  std::vector<Visit> visits(nodes_.size());
  cyclic_ = has_cycle(left, visits);
  return !cyclic_;
}

Term Graph::term(NodeId root) const {
  Term term;
  std::vector<NodeId> copies(nodes_.size());
  copy(root, term, copies);
  return term;
}

Term Graph::extract(const std::vector<NodeId*>& roots) const {
  Term term;
  std::vector<NodeId> copies(nodes_.size());
  for (NodeId* root : roots) {
    *root = copy(*root, term, copies);
  }
  return term;
}

NodeId Graph::find(NodeId node) const {
  while (merged_[node] != 0) {
    node = merged_[node];
  }
  return node;
}

bool Graph::merge(NodeId left, NodeId right) {
  left = find(left);
  right = find(right);
  if (left == right) {
    return true;
  }
  merged_[right] = left;
  met_[left] |= met_[right];
  if (!narrow(left, nodes_[right].types)) {
    return false;
  }
  for (FeatureId feature = 0; feature < kMaxFeatures; ++feature) {
    const NodeId theirs = nodes_[right].values[feature];
    NodeId& ours = nodes_[find(left)].values[feature];
    if (ours == 0) {
      ours = theirs;
    } else if (theirs != 0 && !merge(ours, theirs)) {
      return false;
    }
  }
  return true;
}

bool Graph::has_cycle(NodeId node, std::vector<Visit>& visits) const {
  node = find(node);
  if (visits[node] != Visit::never) {
    return visits[node] == Visit::under_way;
  }
  visits[node] = Visit::under_way;
  for (const NodeId value : nodes_[node].values) {
    if (value != 0 && has_cycle(value, visits)) {
      return true;
    }
  }
  visits[node] = Visit::over;
  return false;
}

NodeId Graph::copy(NodeId node, Term& term, std::vector<NodeId>& copies) const {
  node = find(node);
  if (copies[node] != 0) {
    return copies[node];
  }
  Node result = nodes_[node];
  for (FeatureId feature = 0; feature < kMaxFeatures; ++feature) {
    NodeId& value = result.values[feature];
    if (value != 0) {
      value = copy(value, term, copies);
    } else if (within(result.types, hierarchy_->having(feature))) {
      value = append(term, Node{});
    }
  }
  // Two nodes that look alike may still turn out different while their types are open.
  const auto twin =
      std::has_single_bit(result.types) ? std::ranges::find(term, result) : term.end();
  copies[node] =
      twin == term.end() ? append(term, result) : static_cast<NodeId>(twin - term.begin() + 1);
  return copies[node];
}

}  // namespace oracle
