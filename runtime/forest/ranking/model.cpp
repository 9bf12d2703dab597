#include "runtime/forest/ranking/model.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "runtime/terms/block_table.hpp"

namespace ffddm {

std::uint32_t FeatureTrie::find_name(std::string_view text) const {
  const auto known = names_.find(text);
  return known == names_.end() ? kNone : known->second;
}

std::uint32_t FeatureTrie::add_name(std::string_view text) {
  if (const std::uint32_t known = find_name(text); known != kNone) {
    return known;
  }
  const auto name = static_cast<std::uint32_t>(texts_.size());
  return names_[texts_.emplace_back(text)] = name;
}

std::uint32_t FeatureTrie::find(std::uint32_t node, std::uint32_t name) const {
  const auto known =
      node == kNone || name == kNone ? children_.end() : children_.find(pair_key(node, name));
  return known == children_.end() ? kNone : known->second;
}

std::uint32_t FeatureTrie::add(std::uint32_t node, std::uint32_t name) {
  if (node == kNone || name == kNone) {
    return kNone;
  }
  const auto [child, is_new] = children_.try_emplace(pair_key(node, name), size());
  if (is_new) {
    steps_.emplace_back(node, name);
  }
  return child->second;
}

std::uint32_t FeatureTrie::add_feature(Root kind, std::span<const std::uint32_t> parts,
                                       std::span<const std::uint32_t> ancestors) {
  const auto add_all = [&](std::uint32_t node, std::span<const std::uint32_t> names) {
    for (const std::uint32_t name : names) {
      node = add(node, name);
    }
    return node;
  };
  for (std::size_t first = 0; first < ancestors.size(); ++first) {
    add_all(kAncestors, ancestors.subspan(first));
  }
  for (std::size_t word = kind == kHead ? 1 : 2; kind >= kHead && word < parts.size(); ++word) {
    add(kWords, parts[word]);
  }
  return add_all(add(add_all(kind, parts), kEnd), ancestors);
}

FeatureTrie::Path FeatureTrie::path_to(std::uint32_t node) const {
  std::vector<std::uint32_t> names;
  for (; node >= kRoots; node = steps_[node].first) {
    names.push_back(steps_[node].second);
  }
  std::ranges::reverse(names);
  return {Root{node}, std::move(names)};
}

std::size_t FeatureTrie::bytes() const {
  return 2 * texts_.size() * sizeof(std::string) + footprint(steps_) + footprint(children_);
}

std::string fingerprint_of(const Program& program) {
  std::string names;
  const auto add = [&](SymbolId name) { names.append(program.name(name)) += '\xFF'; };
  for (const Rule& rule : program.rules) {
    add(rule.name);
    add(rule.label);
    std::ranges::for_each(program.daughters[rule.daughters], add, &Daughter::name);
    names += '\xFE';
  }
  for (const Entry& entry : program.entries) {
    add(entry.word);
    add(entry.label);
  }
  return fmt::format("{:016x}", hash_bytes(names));
}

}  // namespace ffddm
