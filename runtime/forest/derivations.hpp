// Lists a forest's derivations in order, working out only as many as are asked for (the lazy k-best
// algorithm of Huang and Chiang, 2005).
//
// Heavier trees come first, and of those that weigh the same the smaller, so a forest with cycles
// is listed fairly. Trees of one size are compared part by part, down to the numbers of their rules
// and entries. That looks at nothing but the trees: the order is the same however the chart packed
// them.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "runtime/forest/sums.hpp"

namespace ffddm {

/// A node of a derivation tree.
struct Step {
  /// A rule, an entry, or the text of a word in a rule.
  Piece source;
  std::uint32_t start = 0;
  std::uint32_t end = 0;
  std::vector<std::size_t> children;
};

/// In preorder.
using Steps = std::vector<Step>;

class Derivations {
 public:
  /// Throws LimitError if the forest and the first derivations of its nodes need more memory, or if
  /// no tree is the heaviest.
  Derivations(const WeightedForest& weighted, std::size_t max_bytes);

  /// Throws LimitError if the tree is too large.
  std::optional<Steps> next();
  /// Of the tree that `next` gave last. Trees that tie have the very same.
  [[nodiscard]] double log_weight() const { return last_.log; }

 private:
  /// The n-th derivation of a piece.
  struct Ranked {
    Piece piece;
    std::uint32_t rank = 0;

    bool operator==(const Ranked&) const = default;
  };

  struct Derivation {
    Ranked left;
    Ranked right;
    std::uint32_t link = 0;
    Measure measure;
  };

  struct Node {
    std::vector<Derivation> found;
    /// A heap of the derivations that may come next.
    std::vector<Derivation> candidates;
    bool is_exhausted = false;
  };

  void choose_first(std::uint32_t node);
  [[nodiscard]] const Derivation& at(Ranked ranked) const;
  [[nodiscard]] Derivation derive(std::uint32_t link, Ranked left, Ranked right) const;
  [[nodiscard]] bool precedes(const Derivation& first, const Derivation& second) const;
  [[nodiscard]] bool is_unknown(Ranked ranked) const;
  [[nodiscard]] bool exists(Ranked ranked) const;
  void find_next(std::uint32_t top);
  void choose_next(std::uint32_t node, Ranked left, Ranked right);
  /// Adds the links' logarithms to `log`.
  [[nodiscard]] Steps steps_of(Ranked root, double& log) const;

  WeightedForest weighted_;
  const Forest& forest_;
  std::vector<Node> nodes_;
  std::uint32_t given_ = 0;
  Score last_;
};

}  // namespace ffddm
