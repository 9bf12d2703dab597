#include "src/syntax/spelling.hpp"

#include <fmt/format.h>

#include "runtime/base/unicode.hpp"

namespace ffddm::syntax {
namespace {

bool is_always_quoted(Kind kind) {
  return kind == Kind::terminal || kind == Kind::token || kind == Kind::text;
}

bool can_be_quoted(Kind kind) {
  return kind == Kind::atom || kind == Kind::word || kind == Kind::relation ||
         is_always_quoted(kind);
}

}  // namespace

std::string nearest_name(std::string_view text) {
  std::string name;
  for (std::size_t offset = 0; offset < text.size();) {
    const char32_t code = next_code_point(text, offset);
    append_code_point(name, is_name_character(code) ? code : '_');
  }
  return name.empty() ? "_" : name;
}

Spelling Spelling::readable_back(const Tree& tree) {
  Spelling spelling(tree);
  tsl::robin_set<std::string> taken;
  tsl::robin_map<std::string, std::size_t> last_number;
  for (const Node& node : tree.nodes()) {
    if (node.name == kNo<NameId> || can_be_quoted(node.kind)) {
      continue;
    }
    if (node.kind == Kind::type && node.children().count(Kind::feature) == 0) {
      spelling.atomic_types_.insert(node.name);
    }
    const std::string_view text = tree.text(node.name);
    if (is_plain_name(text) || spelling.respelt_.contains(node.name)) {
      continue;
    }
    const std::string nearest = nearest_name(text);
    std::string name = nearest;
    while (tree.find(name) != kNo<NameId> || !taken.insert(name).second) {
      name = fmt::format("{}-{}", nearest, ++last_number.try_emplace(nearest, 1).first.value());
    }
    spelling.changes_.push_back(fmt::format("{} is written {}", quote(text), name));
    spelling.respelt_.emplace(node.name, name);
  }
  return spelling;
}

std::string Spelling::of(const Node& node) const {
  if (node.name == kNo<NameId>) {
    return {};
  }
  const bool is_text =
      can_be_quoted(node.kind) && !(node.kind == Kind::atom && atomic_types_.contains(node.name));
  const auto respelt = is_text ? respelt_.end() : respelt_.find(node.name);
  const std::string_view text = respelt == respelt_.end() ? tree_.text(node.name) : respelt->second;
  const bool needs_quotes = is_always_quoted(node.kind) ||
                            (can_be_quoted(node.kind) && (text == "_" || !is_plain_name(text)));
  return needs_quotes ? as_string(text) : std::string(text);
}

}  // namespace ffddm::syntax
