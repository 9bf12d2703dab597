// One file's syntax tree, and each place in it where something is named. It needs no other file, so
// it is at hand straight after an edit, however long the whole grammar takes to check.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "src/syntax/tree.hpp"
#include "tools/cli/editing/document.hpp"

namespace ffddm::editing {

using syntax::Kind;
using syntax::NameId;
using syntax::Node;

/// The name spaces. A variable or a local belongs to its form.
enum class Role : std::uint8_t {
  type,
  feature,
  macro,
  rule,
  letters,
  variable,
  local,
  atom,
  word,
  /// The name of an entry in TDL.
  entry,
  /// A value of a setting that may be a name of any kind.
  unknown,
};

std::string_view word_for(Role role);

struct Mention {
  /// With any quotes, `?` or `#`.
  Span span;
  NameId name;
  Role role;
  bool defines;
  const Node* node;
  const Node* form;
};

struct Inclusion {
  /// From the folder of the file that names it, or else an example's `@name`.
  Path file;
  Span span;
  Content content;
};

struct Reading {
  Reading(const Document& document, Content content);

  [[nodiscard]] Span span_of(const Node& node) const {
    return {raw(tree.extent(node).begin), raw(tree.extent(node).end)};
  }
  /// Empty if it has none, as in a form that is half written.
  [[nodiscard]] std::string_view name_of(const Node& node) const {
    return node.name == kNo<NameId> ? "" : tree.text(node.name);
  }
  /// Null if no name is under a cursor there.
  [[nodiscard]] const Mention* mention_at(std::size_t offset) const;

  syntax::Tree tree;
  /// In written order.
  std::vector<Mention> mentions;
  std::vector<Inclusion> inclusions;
};

}  // namespace ffddm::editing
