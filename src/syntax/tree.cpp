#include "src/syntax/tree.hpp"

#include <fmt/format.h>

#include "runtime/program/token_input.hpp"

namespace ffddm::syntax {
namespace {

constexpr std::uint32_t kMaxSubtree = (1U << 26) - 1;

}  // namespace

std::uint32_t Siblings::count() const {
  std::uint32_t count = 0;
  for (auto node = begin(); node != end(); ++node) {
    ++count;
  }
  return count;
}

std::uint32_t Siblings::count(Kind kind) const {
  std::uint32_t count = 0;
  for (const Node& node : *this) {
    count += node.kind == kind ? 1 : 0;
  }
  return count;
}

NameId Tree::intern(std::string_view text) {
  NameId name = find(text);
  if (name == kNo<NameId>) {
    name = static_cast<NameId>(spellings_.size());
    names_.emplace(spellings_.emplace_back(text), name);
  }
  return name;
}

NameId Tree::find(std::string_view text) const {
  const auto found = names_.find(text);
  return found == names_.end() ? kNo<NameId> : found->second;
}

void Tree::open(Kind kind, Location at, NameId name) {
  open_.push_back(nodes_.size());
  leaf(kind, at, name);
}

void Tree::close() {
  const std::size_t size = nodes_.size() - open_.back();
  if (size > kMaxSubtree) {
    throw LimitError(fmt::format("one definition has more than {} parts", kMaxSubtree));
  }
  nodes_[open_.back()].size = size;
  open_.pop_back();
}

void Tree::close(Extent written) {
  if (is_for_editor_) {
    extents_[open_.back()] = written;
  }
  close();
}

void Tree::leaf(Kind kind, Location at, NameId name) {
  nodes_.push_back(Node{kind, 1, name, at});
  if (is_for_editor_) {
    extents_.push_back({at, at});
  }
}

const Node* Tree::option(const Node& form, std::string_view name) const {
  for (const Node& child : form.children()) {
    if (child.kind == Kind::option && text(child.name) == name) {
      return &child;
    }
  }
  return nullptr;
}

std::vector<const Node*> Tree::inputs_of(const Node& form) const {
  std::vector<const Node*> inputs;
  for (const Node& node : form.kind == Kind::token ? form.subtree() : std::span<const Node>()) {
    if (node.kind == Kind::local_path && token_input(text(node.name)) &&
        std::ranges::count(inputs, node.name, &Node::name) == 0) {
      inputs.push_back(&node);
    }
  }
  return inputs;
}

void Tree::excuse(NameId name) {
  excused_.resize(name_count());
  excused_[raw(name)] = true;
}

const Node* Tree::typed_mother(const Node& rule) {
  for (const Node& condition : rule.children()) {
    if (condition.kind != Kind::equation) {
      continue;
    }
    const Node& left = condition.first_child();
    const Node& right = left.next_sibling();
    if (left.kind == Kind::path && left.is_leaf() && left.name == rule.first_child().name &&
        right.kind == Kind::structure && right.name != kNo<NameId>) {
      return &right;
    }
  }
  return nullptr;
}

}  // namespace ffddm::syntax
