// What stands behind a Model: features, known by names, and their weights.
//
// A feature is a kind, some parts and some ancestors. All are kept in one trie, so that a phrase's
// features are followed daughter by daughter, and given up as soon as the model has none that begin
// so.
//
//   tree  postmod determiner preposition  (end)  object clause
#pragma once

#include <tsl/robin_map.h>
#include <tsl/robin_set.h>

#include <array>
#include <cstdint>
#include <deque>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "ffddm/model.hpp"
#include "runtime/program/type_system.hpp"
#include "runtime/terms/pair_map.hpp"

namespace ffddm {

class FeatureTrie {
 public:
  /// The first nodes. docs/ranking.md has the kinds of features; two others are an index.
  enum Root : std::uint32_t {
    kPhrase,
    kRule,
    kTree,
    kHead,
    kDependent,
    kPair,
    /// Each row of ancestors that a feature has, and each end of such a row.
    kAncestors,
    /// Each word that a feature has as a head or a dependent.
    kWords,
    /// Only in a `.mem` file: a rule and its key daughter.
    kKey,
    kRoots,
  };
  static constexpr std::array<std::string_view, kAncestors> kKindNames{
      "phrase", "rule", "tree", "head", "dependent", "pair"};

  /// No node, or no name. Whatever follows it is none too.
  static constexpr std::uint32_t kNone = UINT32_MAX;
  /// The name that ends a feature's parts.
  static constexpr std::uint32_t kEnd = 0;

  FeatureTrie() = default;
  FeatureTrie(FeatureTrie&&) = default;
  FeatureTrie& operator=(FeatureTrie&&) = default;

  [[nodiscard]] std::uint32_t find_name(std::string_view text) const;
  std::uint32_t add_name(std::string_view text);
  [[nodiscard]] std::string_view text_of(std::uint32_t name) const { return texts_[name]; }

  [[nodiscard]] std::uint32_t find(std::uint32_t node, std::uint32_t name) const;
  std::uint32_t add(std::uint32_t node, std::uint32_t name);
  /// With its index. Returns its node.
  std::uint32_t add_feature(Root kind, std::span<const std::uint32_t> parts,
                            std::span<const std::uint32_t> ancestors);

  struct Path {
    Root root;
    std::vector<std::uint32_t> names;
  };
  [[nodiscard]] Path path_to(std::uint32_t node) const;

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(steps_.size()); }
  [[nodiscard]] std::size_t bytes() const;

 private:
  std::deque<std::string> texts_{""};
  tsl::robin_map<std::string_view, std::uint32_t> names_;
  /// For each node, its parent and its name.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> steps_{kRoots};
  PairMap<std::uint32_t> children_;
};

/// What the features of a `.mem` file go by, besides the names of rules. An entry is known by its
/// type, in parentheses, and the tokens that it covers are known in double quotes.
struct MemNaming {
  TypeSystem types;
  /// The labels of the entries that are known by no type.
  tsl::robin_set<std::string_view> untyped;
  /// For each rule, the place of its key daughter. Empty if no feature needs them.
  std::vector<std::uint32_t> keys;
};

struct Model::Data {
  Grammar grammar;
  FeatureTrie features;
  /// Logarithms, one for each node.
  std::vector<double> weights;
  /// That of the grammar that it was made for.
  std::string fingerprint;
  std::vector<Diagnostic> warnings;
  /// Null unless it is from a `.mem` file.
  std::unique_ptr<MemNaming> mem;
};

/// No weight lies further from 0.
inline constexpr double kMaxModelWeight = 1000;
inline constexpr std::size_t kMaxModelAncestors = 100;

/// Of the names of the rules and the words, and so the same in every form of a grammar.
std::string fingerprint_of(const Program& program);

}  // namespace ffddm
