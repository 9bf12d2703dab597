#include "runtime/output/render/derivation.hpp"

#include <fmt/format.h>

#include "runtime/output/render/brackets.hpp"
#include "runtime/output/render/walk.hpp"

namespace ffddm {
namespace {

std::string as_terminal(std::string_view tokens) {
  std::string text = "(\"";
  for (const char byte : tokens) {
    text += byte == '"' || byte == '\\' ? "\\" : "";
    text += byte;
  }
  return text + "\")";
}

/// A word among a rule's daughters has no name, and is its own.
std::string entity_of(const Node& node) {
  return to_bracket_name(node.kind == Node::Kind::phrase  ? node.rule
                         : node.kind == Node::Kind::entry ? node.label
                                                          : node.word);
}

}  // namespace

std::string DerivationWriter::write(const Tree& tree, std::span<const std::string> terminals) {
  std::vector<std::size_t> numbers(tree.nodes.size());
  const auto number_of = [&](const Node& node) -> std::size_t& {
    return numbers[&node - tree.nodes.data()];
  };
  walk(
      tree, [](const Node&, bool) {},
      [&](const Node& node) {
        std::string key = fmt::format("{} {} {} {}", entity_of(node), node.start, node.end,
                                      terminals[&node - tree.nodes.data()]);
        for (const std::size_t daughter : node.children) {
          key += fmt::format(" {}", numbers[daughter]);
        }
        number_of(node) = numbers_.try_emplace(std::move(key), numbers_.size() + 1).first->second;
      });

  std::string text;
  const auto enter = [&](const Node& node, bool /*is_first_daughter*/) {
    const double score = text.empty() ? tree.log_weight.value_or(0) : 0;
    text += fmt::format("{}({} {} {:.6f} {} {}", text.empty() ? "" : " ", number_of(node),
                        entity_of(node), score, node.start, node.end);
    text += node.children.empty() ? ' ' + as_terminal(terminals[&node - tree.nodes.data()]) : "";
  };
  walk(tree, enter, [&](const Node&) { text += ')'; });
  return text;
}

}  // namespace ffddm
