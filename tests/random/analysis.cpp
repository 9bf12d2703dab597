#include "tests/random/analysis.hpp"

#include <algorithm>

namespace oracle {

Analysis::Analysis(const ffddm::Tree& tree, const Marking& marking) { add(tree, 0, marking); }

const Analysis::Word* Analysis::word(int position) const {
  const auto found = words.find(position);
  return found == words.end() ? nullptr : &found->second;
}

int Analysis::add(const ffddm::Tree& tree, std::size_t index, const Marking& marking) {
  const ffddm::Node& node = tree.nodes[index];
  const int first = static_cast<int>(node.start) + 1;
  const int last = static_cast<int>(node.end);
  if (!node.label.empty() && first <= last) {
    spans.emplace(node.label, first, last);
  }
  derivation.push_back(node.kind == ffddm::Node::Kind::phrase ? node.rule : "_");
  if (node.kind != ffddm::Node::Kind::phrase) {
    text += " " + node.label + "/" + node.word;
    words[first] = {first, last, node.word, node.label};
    return first;
  }
  text += " (" + node.rule;
  if (first <= last) {
    rules.emplace(node.rule, first, last);
  }
  std::vector<int> heads;
  heads.reserve(node.children.size());
  for (const std::size_t child : node.children) {
    heads.push_back(add(tree, child, marking));
  }
  text += ")";
  const Marking::Rule& rule = marking.rules.at(node.rule);
  const auto stand_in = std::ranges::find_if(heads, [](int head) { return head != 0; });
  if (stand_in == heads.end()) {
    return 0;
  }
  const int head = rule.head && heads[*rule.head] != 0 ? heads[*rule.head] : *stand_in;
  for (std::size_t i = 0; i < heads.size(); ++i) {
    if (heads[i] != 0 && heads[i] != head) {
      words[heads[i]].governor = head;
      words[heads[i]].relation = rule.relations[i].empty() ? node.rule : rule.relations[i];
    }
  }
  return head;
}

}  // namespace oracle
