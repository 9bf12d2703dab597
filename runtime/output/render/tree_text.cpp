// A tree for a terminal: a drawing if one fits, and otherwise an outline, which always does.
//
//   s (psr1)
//   ├─ np  he
//   └─ vp  walks
#include <algorithm>
#include <string>
#include <vector>

#include "ffddm/render.hpp"
#include "runtime/output/render/line.hpp"
#include "runtime/output/render/tree_drawing.hpp"

namespace ffddm {
namespace {

constexpr std::size_t kColumnsPerLevel = 3;
constexpr std::size_t kColumnsForLabels = 30;
constexpr std::size_t kMinLevels = 4;

/// The lines that lead to a node. `followed` says of each node on the way down from the root's
/// daughters whether it has a later sister. Past `max_levels` the indentation starts again, after
/// the number of levels left out, so that the output grows only with the number of nodes.
Line guides(const std::vector<bool>& followed, std::size_t max_levels) {
  if (followed.empty()) {
    return {};
  }
  const std::size_t left_out = (followed.size() - 1) / max_levels * max_levels;
  std::string text = left_out == 0 ? "" : "+" + std::to_string(left_out) + " ";
  for (std::size_t level = left_out; level + 1 < followed.size(); ++level) {
    text += followed[level] ? "│  " : "   ";
  }
  text += followed.back() ? "├─ " : "└─ ";
  return Line(text, Ink::faint);
}

Line caption(const Node& node) {
  if (node.kind == Node::Kind::literal) {
    return leaf_text(node);
  }
  Line line(shown_label(node), Ink::label);
  line.add(rule_note(node));
  if (node.children.empty()) {
    line.add("  ").add(leaf_text(node));
  }
  return line;
}

std::string outline(const Tree& tree, const TextStyle& style) {
  struct Position {
    std::size_t depth = 0;
    bool followed = false;
  };
  const std::size_t spare = room(style) - std::min(room(style), kColumnsForLabels);
  const std::size_t max_levels = std::max(kMinLevels, spare / kColumnsPerLevel);
  std::vector<Position> positions(tree.nodes.size());
  std::vector<bool> followed;
  std::string out;
  for (std::size_t index = 0; index < tree.nodes.size(); ++index) {
    const Node& node = tree.nodes[index];
    const Position position = positions[index];
    followed.resize(position.depth);
    if (position.depth > 0) {
      followed.back() = position.followed;
    }
    guides(followed, max_levels).add(caption(node)).write(out, style);
    for (const std::size_t daughter : node.children) {
      positions[daughter] = {position.depth + 1, daughter != node.children.back()};
    }
  }
  return out;
}

}  // namespace

std::string to_text(const Tree& tree, const TextStyle& style) {
  if (const auto drawing = draw_top_down(tree, room(style))) {
    return to_text(*drawing, style);
  }
  return outline(tree, style);
}

}  // namespace ffddm
