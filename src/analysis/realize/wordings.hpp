// A packed forest of the ways to say a meaning, and its strings in order.
//
// The strings are listed by A*, with the exact cost of the best context of each node. A node keeps
// each string once, so ambiguity and cycles of wordless rules cost nothing. Nodes whose candidates
// tie take turns, so the first sentence needs one string of each node, however many orders the
// modifiers have.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <queue>
#include <string>
#include <string_view>
#include <tuple>
#include <unordered_set>
#include <vector>

#include "runtime/morphology/speller.hpp"

namespace ffddm::realize {

inline constexpr std::uint32_t kNoNode = UINT32_MAX;

struct Wordings {
  /// Its strings are `text` if it has no parts, and else those of its parts in a row.
  struct Link {
    std::uint32_t node;
    std::uint32_t left = kNoNode;
    std::uint32_t right = kNoNode;
    /// A lexical rule that respells them.
    RuleId rule = kNo<RuleId>;
    /// Score::key of its weight.
    double key = 0;
    std::string text;
  };

  /// Each comes after its parts, but for cycles. The last has the sentences; there may be none.
  std::uint32_t node_count = 0;
  /// In order of node.
  std::vector<Link> links;
  bool has_cycle = false;
};

class WordingList {
 public:
  /// Less is better: heavier, then fewer words, then fewer nodes.
  struct Cost {
    double lightness = 0;
    std::int64_t words = 0;
    std::int64_t steps = 0;

    auto operator<=>(const Cost&) const = default;  // NOLINT(modernize-use-nullptr)
    Cost operator+(const Cost& other) const {
      return {lightness + other.lightness, words + other.words, steps + other.steps};
    }
  };
  struct Wording {
    std::string text;
    Cost cost;
  };

  /// The speller outlives this.
  WordingList(Wordings wordings, const Speller& speller, std::optional<std::uint32_t> max_words,
              std::size_t max_bytes);

  /// Throws LimitError.
  std::optional<Wording> next();
  /// False if weights are ignored, because a cycle makes every sentence heavier than the last.
  [[nodiscard]] bool weighs() const { return weighs_; }

 private:
  struct Candidate {
    Cost cost;
    std::uint32_t link;
    /// Places among the strings of the link's parts.
    std::uint32_t left;
    std::uint32_t right;

    auto operator<=>(const Candidate&) const = default;  // NOLINT(modernize-use-nullptr)
  };
  template <typename T>
  using Queue = std::priority_queue<T, std::vector<T>, std::greater<>>;
  struct Node {
    Cost outside;
    /// The fewest words that a sentence has besides this node's.
    std::int64_t other_words = 0;
    std::vector<std::uint32_t> users;
    std::vector<const Wording*> found;
    std::unordered_set<std::string_view> texts;
    Queue<Candidate> candidates;
  };
  /// The best sentence with a node's best candidate, how many strings the node has, and the node.
  using Turn = std::tuple<Cost, std::size_t, std::uint32_t>;

  /// The best context of each node. Nothing if a cycle makes every sentence heavier than the last.
  [[nodiscard]] std::optional<std::vector<Cost>> find_contexts(bool weighs) const;
  [[nodiscard]] Turn turn_of(std::uint32_t node) const;
  void propose(std::uint32_t link, std::uint32_t left, std::uint32_t right);
  void take_turn(std::uint32_t node);
  void add(std::uint32_t node, std::string text, Cost cost);

  Wordings wordings_;
  const Speller& speller_;
  std::int64_t max_words_;
  std::size_t max_bytes_;
  bool weighs_ = true;
  std::vector<Node> nodes_;
  std::deque<Wording> strings_;
  Queue<Turn> turns_;
  std::size_t given_ = 0;
  std::size_t bytes_ = 0;
};

}  // namespace ffddm::realize
