// A packed forest: every parse of a sentence, with what they have in common stored once.
//
// A node is a finished phrase or the beginning of one. Each of its links is one way to make it: a
// left part (the daughters so far, or just the rule when there are none) and a right part (the next
// daughter). Derivations share a node only when their constrained terms are equal, so any choice of
// links from the root down is a parse, and counting is one pass.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "runtime/terms/cell.hpp"
#include "runtime/terms/growing_array.hpp"

namespace ffddm {

/// One side of a link: a kind in the two high bits, and a number.
class Piece {
 public:
  enum class Kind : std::uint32_t {
    node,
    /// On the left: a RuleId.
    rule,
    /// On the left of a leaf: an EntryId.
    entry,
    /// On the left of a leaf: a word's SymbolId. On the right of a leaf or of an empty rule: how
    /// many tokens it covers.
    text,
  };

  static constexpr std::uint32_t kMaxNumber = (1U << 30) - 1;

  constexpr Piece(Kind kind, std::uint32_t number) : bits_(raw(kind) << 30 | number) {}
  static constexpr Piece node(std::uint32_t number) { return {Kind::node, number}; }
  static constexpr Piece tokens(std::uint32_t count) { return {Kind::text, count}; }

  [[nodiscard]] constexpr Kind kind() const { return static_cast<Kind>(bits_ >> 30); }
  [[nodiscard]] constexpr bool is_node() const { return bits_ <= kMaxNumber; }
  [[nodiscard]] constexpr std::uint32_t number() const { return bits_ & kMaxNumber; }

  constexpr bool operator==(const Piece&) const = default;
  constexpr bool operator<(Piece other) const { return bits_ < other.bits_; }

 private:
  std::uint32_t bits_;
};

class Forest {
 public:
  static constexpr std::uint32_t kEnd = UINT32_MAX;

  struct Link {
    Piece left;
    Piece right;
    /// The node's next link, or kEnd.
    std::uint32_t next;
  };

  std::uint32_t add_node() {
    first_links_.push_back(kEnd);
    return node_count() - 1;
  }
  void add_link(std::uint32_t node, Piece left, Piece right) {
    links_.push_back({left, right, first_links_[node]});
    first_links_[node] = static_cast<std::uint32_t>(links_.size() - 1);
  }

  /// Puts each node's links side by side, in the same order, so that walking a forest larger than
  /// the processor's cache does not miss it at every link. The links from `first_link` on are those
  /// of the nodes from `first_node` on, which have at least one each.
  void gather_links(std::uint32_t first_node, std::size_t first_link);

  /// In a chart's forest: the nodes so far end at or before this position. Those up to 0 are empty.
  void close_position(std::uint32_t end) {
    nodes_up_to_.resize(end, nodes_up_to_.empty() ? 0 : nodes_up_to_.back());
    nodes_up_to_.push_back(node_count());
  }
  [[nodiscard]] const std::vector<std::uint32_t>& nodes_up_to() const { return nodes_up_to_; }

  /// Adds the last node, whose links have the roots of the parses on their right.
  void add_top(const std::vector<std::uint32_t>& roots) {
    const std::uint32_t node = add_node();
    for (const std::uint32_t root : roots) {
      add_link(node, Piece(Piece::Kind::rule, 0), Piece::node(root));
    }
  }
  [[nodiscard]] std::uint32_t top() const { return node_count() - 1; }

  [[nodiscard]] std::uint32_t node_count() const {
    return static_cast<std::uint32_t>(first_links_.size());
  }
  [[nodiscard]] std::size_t link_count() const { return links_.size(); }
  [[nodiscard]] std::uint32_t first_link(std::uint32_t node) const { return first_links_[node]; }
  [[nodiscard]] const Link& link(std::uint32_t index) const { return links_[index]; }

  /// The rule, entry or word with which the first derivation of a link's left side begins.
  [[nodiscard]] Piece source_of(Piece left) const {
    while (left.is_node()) {
      left = links_[first_links_[left.number()]].left;
    }
    return left;
  }

  template <typename Visit>
  void for_each_link(std::uint32_t node, Visit visit) const {
    for (std::uint32_t at = first_links_[node]; at != kEnd; at = links_[at].next) {
      visit(links_[at]);
    }
  }

  [[nodiscard]] std::size_t bytes() const { return first_links_.bytes() + links_.bytes(); }

 private:
  GrowingArray<std::uint32_t> first_links_;
  GrowingArray<Link> links_;
  std::vector<std::uint32_t> nodes_up_to_;
};

/// Calls `visit(index, link)` for each of a node's links.
template <typename Visit>
void for_each_numbered_link(const Forest& forest, std::uint32_t node, Visit visit) {
  for (std::uint32_t at = forest.first_link(node); at != Forest::kEnd; at = forest.link(at).next) {
    visit(at, forest.link(at));
  }
}

/// The nodes that some parse uses.
struct UsedNodes {
  /// Each after its parts, but for cycles. The top is last.
  std::vector<std::uint32_t> bottom_up;
  bool has_cycle = false;
  /// The rules on the first cycle that was met, from the top down.
  std::vector<Piece> cycle;
};

UsedNodes find_used_nodes(const Forest& forest);

/// The tokens that a node covers. Empty phrases are shared by all places, so theirs means nothing.
struct TokenRange {
  static constexpr std::uint32_t kUnknown = UINT32_MAX;

  std::uint32_t start = 0;
  std::uint32_t width = kUnknown;
};

/// For each node that some parse uses.
std::vector<TokenRange> find_ranges(const Forest& forest);

}  // namespace ffddm
