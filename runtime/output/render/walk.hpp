// Visits a tree's nodes in the order in which nested brackets open and close, without recursion:
// a long sentence can make a tree deeper than the stack.
#pragma once

#include <cstddef>
#include <vector>

#include "ffddm/tree.hpp"

namespace ffddm {

/// Calls `enter(node, is_first_daughter)` before a node's daughters and `leave(node)` after them.
/// The root counts as a first daughter.
template <typename Enter, typename Leave>
void walk(const Tree& tree, Enter enter, Leave leave) {
  struct Visit {
    const Node* node;
    std::size_t next_daughter;
  };
  if (tree.nodes.empty()) {
    return;
  }
  enter(tree.nodes[0], true);
  std::vector<Visit> open = {{tree.nodes.data(), 0}};
  while (!open.empty()) {
    Visit& visit = open.back();
    if (visit.next_daughter == visit.node->children.size()) {
      leave(*visit.node);
      open.pop_back();
    } else {
      const Node& daughter = tree.nodes[visit.node->children[visit.next_daughter]];
      enter(daughter, visit.next_daughter++ == 0);
      open.push_back({&daughter, 0});
    }
  }
}

}  // namespace ffddm
