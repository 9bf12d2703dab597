#include "runtime/forest/choices/split.hpp"

#include <utility>

#include "runtime/terms/pair_map.hpp"

namespace ffddm {
namespace {

/// A new link costs as much time as this many of the automaton's own steps.
constexpr std::size_t kStepsPerLink = 25;

class Splitter {
 public:
  Splitter(const Forest& forest, TreeAutomaton& automaton, Budget& budget)
      : forest_(forest), automaton_(automaton), budget_(budget), variants_(forest.node_count()) {}

  SplitForest run() && {
    UsedNodes used = find_used_nodes(forest_);
    used.bottom_up.pop_back();
    tried_.resize(used.has_cycle ? forest_.link_count() : 0);
    for (bool again = true; again;) {
      const std::uint32_t before = result_.forest.node_count();
      for (const std::uint32_t node : used.bottom_up) {
        visit(node);
      }
      again = used.has_cycle && result_.forest.node_count() > before;
    }
    variant(forest_.top(), TreeAutomaton::kBlank);
    visit(forest_.top());
    return std::move(result_);
  }

 private:
  /// How many variants of each of a link's parts have been combined.
  struct Tried {
    std::uint32_t left = 0;
    std::uint32_t right = 0;
  };

  void visit(std::uint32_t node) {
    for (std::uint32_t at = forest_.first_link(node); at != Forest::kEnd;) {
      const Forest::Link& link = forest_.link(at);
      const Tried now{count(link.left), count(link.right)};
      const Tried before = tried_.empty() ? Tried() : std::exchange(tried_[at], now);
      for (std::uint32_t i = 0; i < now.left; ++i) {
        for (std::uint32_t j = i < before.left ? before.right : 0; j < now.right; ++j) {
          combine(node, at, nth(link.left, i), nth(link.right, j));
        }
      }
      budget_.spend(now.left);
      at = link.next;
    }
  }

  void combine(std::uint32_t node, std::uint32_t link, Piece left, Piece right) {
    budget_.spend(kStepsPerLink);
    if (const auto move = automaton_.move(node, link, state_of(left), state_of(right))) {
      const std::uint32_t state = node == forest_.top() ? TreeAutomaton::kBlank : move->state;
      result_.forest.add_link(variant(node, state), left, right);
      result_.marks.push_back(move->mark);
      budget_.hold(Budget::Use::split, result_.forest.bytes() + footprint(result_.marks) +
                                           footprint(known_) + footprint(result_.origins) +
                                           footprint(variants_));
    }
  }

  std::uint32_t variant(std::uint32_t node, std::uint32_t state) {
    const auto [known, is_new] =
        known_.try_emplace(pair_key(node, state), result_.forest.node_count());
    if (is_new) {
      variants_[node].push_back(result_.forest.add_node());
      result_.origins.push_back({node, state});
    }
    return known->second;
  }

  [[nodiscard]] std::uint32_t count(Piece part) const {
    return part.is_node() ? static_cast<std::uint32_t>(variants_[part.number()].size()) : 1;
  }
  [[nodiscard]] Piece nth(Piece part, std::uint32_t index) const {
    return part.is_node() ? Piece::node(variants_[part.number()][index]) : part;
  }
  [[nodiscard]] std::uint32_t state_of(Piece part) const {
    return part.is_node() ? result_.origins[part.number()].state : TreeAutomaton::kBlank;
  }

  const Forest& forest_;
  TreeAutomaton& automaton_;
  Budget& budget_;
  SplitForest result_;
  std::vector<std::vector<std::uint32_t>> variants_;
  PairMap<std::uint32_t> known_;
  /// Only where cycles bring a link round again.
  std::vector<Tried> tried_;
};

}  // namespace

SplitForest split(const Forest& forest, TreeAutomaton& automaton, Budget& budget) {
  budget.begin_split();
  return Splitter(forest, automaton, budget).run();
}

}  // namespace ffddm
