#include "runtime/chart/beam.hpp"

#include <tsl/robin_map.h>

#include <algorithm>
#include <queue>
#include <utility>
#include <vector>

#include "runtime/chart/sentence_words.hpp"

namespace ffddm {
namespace {

// docs/limits.md states the widest.
constexpr std::uint32_t kWidestBeam = 64;
/// A rule may fail this often for each phrase that it may make.
constexpr std::uint32_t kTriesPerPhrase = 4;
/// Few of the phrases over all the words are sentences, and they lead to nothing more.
constexpr std::uint32_t kWideningAtTop = 16;

class Beam {
 public:
  Beam(BaseAutomaton& automaton, Moves& moves, SentenceWords& words, std::uint32_t width,
       Forest& forest)
      : automaton_(automaton),
        backbone_(automaton.grammar().index.backbone),
        moves_(moves),
        words_(words),
        width_(width),
        forest_(forest = {}) {}

  bool fill(const Lattice& lattice, const std::function<void(std::size_t)>& checkpoint) {
    const std::span<const Arc> arcs = words_.begin(lattice);
    tokens_ = static_cast<std::uint32_t>(lattice.tokens.size());
    automaton_.clear_waiting();
    forest_.close_position(0);
    waiting_.resize(tokens_);
    for (end_ = 1; end_ <= tokens_; ++end_) {
      edges_.assign(end_, {});
      for (start_ = end_; start_-- > 0;) {
        checkpoint(automaton_.bytes() + moves_.bytes() + forest_.bytes() + footprint(items_) +
                   footprint(passed_) + tokens_ * end_ * sizeof(Range));
        fill_span(arcs);
      }
      forest_.close_position(end_);
    }
    std::vector<std::uint32_t> roots;
    for (const Part& edge : edges_.front()) {
      if (automaton_.accepts(edge.term)) {
        roots.push_back(edge.node);
      }
    }
    forest_.add_top(roots);
    return !roots.empty();
  }

 private:
  /// An edge or an item, with the number of unary rules in its smallest derivation.
  struct Part {
    TermId term;
    std::uint32_t node;
    std::uint32_t cost;
  };
  /// A daughter for a rule or an item.
  struct Step {
    std::uint32_t cost;
    TermId remainder;
    Piece left;
    TermId category;
    std::uint32_t right;
    /// Among steps that cost the same, the places where the span is split take turns.
    std::uint32_t turn = 0;

    bool operator<(const Step& other) const {
      return std::pair(cost, turn) > std::pair(other.cost, other.turn);
    }
  };
  struct Quota {
    std::uint32_t tries = 0;
    std::uint32_t made = 0;
  };

  void fill_span(std::span<const Arc> arcs) {
    const auto first_item = static_cast<std::uint32_t>(items_.size());
    quotas_.assign(backbone_.first_dots.size(), {});
    nodes_.clear();
    const auto first = std::ranges::lower_bound(arcs, end_, {}, &Arc::end);
    for (auto arc = first; arc != arcs.end() && arc->end == end_; ++arc) {
      if (arc->start == start_) {
        words_.add(arc - arcs.begin(), forest_, [&](TermId word, Piece left, Piece right) {
          add({word, 0, 0}, left, right, words_.are_apart());
        });
      }
    }
    nodes_.clear();
    for (std::uint32_t middle = start_ + 1; middle < end_; ++middle) {
      offer_steps(waiting_[start_][middle - start_ - 1], edges_[middle]);
    }
    while (!steps_.empty()) {
      const Step step = steps_.top();
      steps_.pop();
      take(step);
    }
    waiting_[start_].push_back(
        {first_item, static_cast<std::uint32_t>(items_.size()) - first_item});
  }

  void offer_steps(Range waiting, std::span<const Part> edges) {
    passed_.resize(std::max<std::size_t>(passed_.size(), waiting.count));
    std::uint32_t turn = 0;
    for (const Part& edge : edges) {
      std::uint32_t* const first = passed_.data();
      for (const std::uint32_t i : std::span(first, automaton_.sift(waiting, edge.term, first))) {
        const Part& item = items_[i];
        steps_.push({item.cost + edge.cost, item.term, Piece::node(item.node), edge.term, edge.node,
                     turn++});
      }
    }
  }

  void take(const Step& step) {
    const Dot& dot = backbone_.dots[automaton_.dot(step.remainder)];
    const std::uint32_t width = width_ * (end_ - start_ == tokens_ ? kWideningAtTop : 1);
    Quota& quota = quotas_[raw(automaton_.rule_of(step.remainder))];
    if ((dot.is_whole != 0 && dot.next == kNo<DotId> && end_ != tokens_) || quota.made == width ||
        quota.tries++ >= kTriesPerPhrase * width) {
      return;
    }
    if (const TermId made = automaton_.advance(step.remainder, step.category);
        made != kNo<TermId> && add({made, 0, step.cost}, step.left, Piece::node(step.right))) {
      ++quota.made;
    }
  }

  /// True if the term is new to the span.
  bool add(Part part, Piece left, Piece right, bool is_kept_apart = false) {
    if (const auto [known, is_new] = nodes_.try_emplace(part.term, forest_.node_count()); !is_new) {
      // A unary rule could close a cycle.
      if (left.kind() != Piece::Kind::rule) {
        forest_.add_link(known->second, left, right);
      }
      return false;
    }
    part.node = forest_.add_node();
    forest_.add_link(part.node, left, right);
    if (automaton_.dot(part.term) != kNo<DotId>) {
      items_.push_back(part);
      automaton_.add_waiting(part.term);
      return true;
    }
    edges_[start_].push_back(part);
    for (Move& move : moves_.of_term(part.term)) {
      if ((move.dot.is_whole != 0 && start_ != 0) || (is_kept_apart && words_.cannot_make(move))) {
        continue;
      }
      if (move.dot.next == kNo<DotId>) {
        steps_.push({part.cost + 1, automaton_.rule(RuleId{move.piece.number()}), move.piece,
                     part.term, part.node});
      } else if (const TermId item = moves_.make(part.term, move);
                 item != kNo<TermId> && end_ < tokens_) {
        add({item, 0, part.cost}, move.piece, Piece::node(part.node));
      }
    }
    return true;
  }

  BaseAutomaton& automaton_;
  const Backbone& backbone_;
  Moves& moves_;
  SentenceWords& words_;
  std::uint32_t width_;
  Forest& forest_;

  std::uint32_t tokens_ = 0;
  std::uint32_t start_ = 0;
  std::uint32_t end_ = 0;
  /// By start, those that end at `end_`.
  std::vector<std::vector<Part>> edges_;
  /// By start and then by length, in `items_`.
  std::vector<std::vector<Range>> waiting_;
  std::vector<Part> items_;
  std::vector<std::uint32_t> passed_;

  // For the span at hand.
  std::priority_queue<Step> steps_;
  std::vector<Quota> quotas_;
  tsl::robin_map<TermId, std::uint32_t> nodes_;
};

}  // namespace

bool find_some_parses(BaseAutomaton& automaton, const Lattice& lattice,
                      const std::function<void(std::size_t)>& checkpoint, Forest& forest) {
  Moves moves(automaton, [] {});
  SentenceWords words(automaton, moves);
  for (std::uint32_t width = 1; width <= kWidestBeam && !lattice.tokens.empty(); width *= 2) {
    if (Beam(automaton, moves, words, width, forest).fill(lattice, checkpoint)) {
      return true;
    }
  }
  return false;
}

}  // namespace ffddm
