// A chart of every phrase and every begun rule, whether or not a sentence could use it.
//
// The parser's chart goes from left to right and keeps only what counting needs. This one grows
// small phrases first, everywhere, so that it can be cut short. It keeps each node's term, span and
// smallest derivation, and can say what a node that is not in it would lead to.
#pragma once

#include <tsl/robin_map.h>

#include <cstdint>
#include <deque>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "runtime/chart/word_forest.hpp"
#include "runtime/words/lattice.hpp"
#include "src/analysis/explain/metered_automaton.hpp"

namespace ffddm::explain {

enum class NodeId : std::uint32_t {};

/// An edge or an item.
struct Spanned {
  TermId term;
  std::uint32_t start;
  std::uint32_t end;

  bool operator==(const Spanned&) const = default;
};

struct SpannedHash {
  std::size_t operator()(const Spanned& spanned) const;
};

class OpenChart {
 public:
  struct Node {
    Spanned at;
    /// kNo for an entry.
    RuleId rule = kNo<RuleId>;
    /// kNo but for an entry, which may be one of the lattice's additions.
    EntryId entry = kNo<EntryId>;
    /// The item before its last daughter, and that daughter, where it has them.
    NodeId before = kNo<NodeId>;
    NodeId last = kNo<NodeId>;
    /// The rules in its derivation; an empty phrase counts as several.
    std::uint32_t size = 0;
    /// How many steps in a row made it without adding a word.
    std::uint32_t wordless = 0;
    /// For a stem or another part of a word, which no phrase can have: how it is spelt.
    const std::string* part = nullptr;
  };

  /// The nodes that meet at one position and have one term.
  struct Group {
    TermId term;
    Signature signature;
    std::vector<NodeId> nodes;
  };

  /// A node that a step makes, and the chart's part in it: an edge, an item, or kNo for a rule.
  using OnStep = std::function<void(const Spanned&, RuleId, NodeId)>;

  /// Throws OutputNeeded. Stops early once `automaton` has done `max_work`.
  OpenChart(MeteredAutomaton& automaton, const Lattice& lattice, std::uint64_t max_work);

  [[nodiscard]] bool is_complete() const { return is_complete_; }
  [[nodiscard]] std::uint32_t length() const { return length_; }
  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }
  const Node& operator[](NodeId node) const { return nodes_[raw(node)]; }
  [[nodiscard]] bool contains(const Spanned& spanned) const { return ids_.contains(spanned); }
  [[nodiscard]] const std::vector<Group>& edges_from(std::uint32_t start) const {
    return edges_from_[start];
  }
  [[nodiscard]] const std::vector<Group>& items_to(std::uint32_t end) const {
    return items_to_[end];
  }
  /// The words that are only stems, or only on the way from a stem to a word.
  [[nodiscard]] const std::vector<std::string>& unfinished_words() const {
    return unfinished_words_;
  }
  /// The words that a filter has taken away, where no other is left in their place.
  [[nodiscard]] const std::vector<Arc>& filtered_words() const { return filtered_words_; }
  /// Those that the node has had; none for kNo.
  [[nodiscard]] std::vector<NodeId> daughters(NodeId node) const;

  /// Adds a part for each state of a word's forest. Returns the first of them, and that forest.
  std::pair<NodeId, const WordForest*> add_parts(const WordGraph& word,
                                                 std::span<const AddedEntry> added, const Arc& arc);

  /// Visits what one step with the chart's nodes makes of `from`.
  void for_each_step(Spanned from, const OnStep& visit);

 private:
  void add_words(const Lattice& lattice);
  void add(const Node& node);
  void process(NodeId id);
  void combine(Spanned from, const Group& group, const OnStep& visit);

  MeteredAutomaton& automaton_;
  std::uint32_t length_;
  bool is_complete_ = true;
  WordForests forests_;
  std::deque<std::string> spellings_;
  std::vector<std::string> unfinished_words_;
  std::vector<Arc> filtered_words_;
  std::vector<Node> nodes_;
  tsl::robin_map<Spanned, NodeId, SpannedHash> ids_;
  std::vector<std::vector<Group>> edges_from_;
  std::vector<std::vector<Group>> items_to_;
  /// By term and position: the group's place in its list.
  PairMap<std::uint32_t> groups_;
  tsl::robin_map<TermId, std::vector<RuleId>> opened_rules_;
};

}  // namespace ffddm::explain
