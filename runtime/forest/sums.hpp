// Sums over the trees of a weighted forest, by the inside and outside passes, in logarithms.
//
// Each link has a score, and a tree's is the sum of its links'. Without scores every tree weighs 1.
// Nodes that lie on cycles are taken group by group, each until its values have settled.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "runtime/forest/forest.hpp"
#include "runtime/program/weight.hpp"

namespace ffddm {

/// The nodes that some parse uses, each after its parts, but for those on one cycle with it.
class NodeOrder {
 public:
  struct Group {
    std::uint32_t first = 0;
    std::uint32_t count = 0;
    /// Each of its nodes can be a part of each. Otherwise none is a part of itself.
    bool is_cycle = false;
  };

  NodeOrder() = default;
  explicit NodeOrder(const Forest& forest);

  /// The top is last.
  [[nodiscard]] const std::vector<std::uint32_t>& nodes() const { return nodes_; }
  [[nodiscard]] const std::vector<Group>& groups() const { return groups_; }
  [[nodiscard]] std::span<const std::uint32_t> operator[](Group group) const {
    return std::span(nodes_).subspan(group.first, group.count);
  }

 private:
  void add(std::span<const std::uint32_t> nodes, bool is_cycle);

  std::vector<std::uint32_t> nodes_;
  std::vector<Group> groups_;
};

/// A view.
struct WeightedForest {
  const Forest& forest;
  const NodeOrder& order;
  /// One for each link, or none.
  std::span<const Score> scores;
  /// The same. Trees come by the tier of their top link before all else, the lowest first.
  std::span<const std::uint32_t> tiers;

  [[nodiscard]] Score score(std::uint32_t link) const {
    return scores.empty() ? Score() : scores[link];
  }
};

/// For each node, the logarithm of the weight of all its derivations. Nothing if cycles make that
/// infinite.
std::optional<std::vector<double>> inside_logs(const WeightedForest& weighted);

/// For each link, how often a tree uses it, on average.
std::vector<double> expected_uses(const WeightedForest& weighted, std::span<const double> inside);

/// Of a derivation.
struct Measure {
  double key = 0;
  std::uint32_t size = 0;

  bool operator==(const Measure&) const = default;
  [[nodiscard]] bool precedes(Measure other) const {
    return key != other.key ? key > other.key : size < other.size;
  }
};

inline constexpr std::uint32_t kMaxTreeNodes = 1'000'000;
/// The size of any derivation that is larger, with the one that the top adds.
inline constexpr std::uint32_t kTooLarge = kMaxTreeNodes + 2;

/// That of a link's derivation, from those of its parts where they are nodes.
Measure measure_of(const WeightedForest& weighted, std::uint32_t link, Measure left, Measure right);

/// For each node, that of its heaviest derivation, or the smallest of several. Throws LimitError if
/// a cycle makes them ever heavier.
std::vector<Measure> best_measures(const WeightedForest& weighted);

}  // namespace ffddm
