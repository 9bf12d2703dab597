#include "src/syntax/print.hpp"

#include <utility>

namespace ffddm::syntax {
namespace {

/// The focus itself is shown whole only if it is small.
constexpr std::size_t kNodesInFocus = 12;

bool is_left_out(const Node& node, const Node* focus) {
  if (focus == nullptr || node.kind != Kind::pair) {
    return false;
  }
  const auto holds = [](const Node& outer, const Node& inner) {
    return &outer <= &inner && &inner < &outer.next_sibling();
  };
  return !holds(node, *focus) && !(holds(*focus, node) && focus->size <= kNodesInFocus);
}

void write(const Spelling& spelling, const Node& node, const Node* focus, std::string& text) {
  if (is_infix(node.kind)) {
    write(spelling, node.first_child(), focus, text);
    text.append(" ").append(sign_of(node.kind)).append(" ");
    write(spelling, node.first_child().next_sibling(), focus, text);
    return;
  }
  const Brackets brackets = brackets_of(spelling, node);
  text += brackets.open;
  bool is_spaced = brackets.is_spaced();
  bool is_in_gap = false;
  for (const Node& child : node.children()) {
    if (is_left_out(child, focus)) {
      if (!std::exchange(is_in_gap, true)) {
        text += std::exchange(is_spaced, true) ? " ..." : "...";
      }
      continue;
    }
    is_in_gap = false;
    text += std::exchange(is_spaced, true) ? " " : "";
    text += is_infix(child.kind) ? "(" : "";
    write(spelling, child, focus, text);
    text += is_infix(child.kind) ? ")" : "";
  }
  text += brackets.close;
}

}  // namespace

Brackets brackets_of(const Spelling& spelling, const Node& node) {
  const std::string name = spelling.of(node);
  switch (node.kind) {
    case Kind::call:
    case Kind::connective:
      return {"(" + name, ")"};
    case Kind::any_of:
      return {"(or", ")"};
    case Kind::all_of:
      return {"(and", ")"};
    case Kind::path:
      return {"<" + name, ">"};
    case Kind::local_path:
      return node.is_leaf() ? Brackets{"?" + name, ""} : Brackets{"<?" + name, ">"};
    case Kind::anything:
      return {"_", ""};
    case Kind::structure:
      return {"[" + name, "]"};
    case Kind::pair:
      return {name + ":", ""};
    case Kind::choice:
      return {"{", "}"};
    case Kind::list:
      return {"(list", ")"};
    case Kind::tail:
      return {"|", ""};
    default:
      return {name, ""};
  }
}

std::string print(const Spelling& spelling, const Node& node) {
  std::string text;
  write(spelling, node, nullptr, text);
  return text;
}

std::string print_around(const Tree& tree, const Node& node, const Node& focus) {
  std::string text;
  write(Spelling(tree), node, &focus, text);
  return text;
}

}  // namespace ffddm::syntax
