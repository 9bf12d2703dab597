// Trees for Graphviz: a graph for each, with its words in a row at the bottom.
#include <fmt/format.h>

#include "runtime/base/unicode.hpp"
#include "runtime/output/render/tree_drawing.hpp"
#include "tools/cli/ffddm-parse/view.hpp"

namespace ffddm {
namespace {

/// Graphviz refuses a string of 16 kB, but joins shorter ones.
constexpr std::size_t kMaxPieceBytes = 2000;

/// In a label Graphviz reads `\N` as the node's name, and `&lt;` as an entity.
std::string dot_string(std::string_view text) {
  std::string out = "\"";
  std::size_t piece_start = 0;
  for (const char byte : printable(text)) {
    if (out.size() - piece_start >= kMaxPieceBytes && !is_continuation(byte)) {
      out += "\" + \"";
      piece_start = out.size();
    }
    out += byte == '"' || byte == '\\' ? "\\" : "";
    out += byte;
    out += byte == '&' ? "amp;" : "";
  }
  return out + '"';
}

std::string leaf_name(const Tree& tree, std::size_t index) {
  return fmt::format("{}{}", tree.nodes[index].kind == Node::Kind::literal ? 'n' : 'w', index);
}

void append_node(const Tree& tree, std::size_t index, std::string& out) {
  const Node& node = tree.nodes[index];
  if (node.kind != Node::Kind::literal) {
    out += fmt::format("  n{} [label={}{}];\n", index, dot_string(shown_label(node)),
                       names_its_rule(node) ? ", tooltip=" + dot_string(node.rule) : "");
    if (node.children.empty()) {
      out += fmt::format("  n{0} -> w{0} [weight=20];\n", index);
    }
  }
  if (node.children.empty()) {
    out += fmt::format("  {} [label={}, fontname=\"Times-Italic\"];\n", leaf_name(tree, index),
                       dot_string(node.kind == Node::Kind::phrase ? "∅" : word_and_form(node)));
  }
  for (const std::size_t daughter : node.children) {
    out += fmt::format("  n{} -> n{};\n", index, daughter);
  }
}

/// Unseen edges keep the words in order.
void append_row_of_words(const Tree& tree, std::string& out) {
  out += "  { rank=same; edge [style=invis];";
  const char* separator = " ";
  for (std::size_t index = 0; index < tree.nodes.size(); ++index) {
    if (tree.nodes[index].children.empty()) {
      out.append(separator).append(leaf_name(tree, index));
      separator = " -> ";
    }
  }
  out += "; }\n";
}

class DotView : public View {
 public:
  [[nodiscard]] std::string tree(const Tree& tree, std::size_t index,
                                 const Parse& parse) const override {
    std::string out = fmt::format(
        "digraph parse{} {{\n"
        "  graph [tooltip={}, ordering=out, splines=line, ranksep=0.3, nodesep=0.15];\n"
        "  node [shape=plaintext, width=0, height=0.3, margin=0.04];\n"
        "  edge [dir=none, tailport=s, headport=n];\n",
        index + 1, dot_string(parse.sentence()));
    for (std::size_t node = 0; node < tree.nodes.size(); ++node) {
      append_node(tree, node, out);
    }
    append_row_of_words(tree, out);
    return out + "}\n";
  }
};

}  // namespace

std::unique_ptr<View> dot_view() { return std::make_unique<DotView>(); }

}  // namespace ffddm
