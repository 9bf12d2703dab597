#include "runtime/forest/derivations.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ffddm/error.hpp"

namespace ffddm {

// A node's first derivation is made of the first derivations of smaller nodes.
Derivations::Derivations(const WeightedForest& weighted, std::size_t max_bytes)
    : weighted_(weighted), forest_(weighted.forest) {
  std::vector<std::uint32_t> used = weighted.order.nodes();
  if (forest_.bytes() + weighted.scores.size_bytes() + forest_.node_count() * sizeof(Node) +
          used.size() * 2 * sizeof(Derivation) >
      max_bytes) {
    throw LimitError(fmt::format("listing the trees needs more than {} MB", max_bytes >> 20));
  }
  nodes_.resize(forest_.node_count());
  const std::vector<Measure> best = best_measures(weighted);
  for (const std::uint32_t node : used) {
    nodes_[node].found.push_back({{Piece::tokens(0)}, {Piece::tokens(0)}, 0, best[node]});
  }
  std::ranges::sort(used.begin(), used.end() - 1, {},
                    [&](std::uint32_t node) { return best[node].size; });
  for (const std::uint32_t node : used) {
    choose_first(node);
  }
}

void Derivations::choose_first(std::uint32_t node) {
  std::optional<Derivation> best;
  for_each_numbered_link(forest_, node, [&](std::uint32_t index, const Forest::Link& link) {
    const Derivation derivation = derive(index, {link.left}, {link.right});
    if ((derivation.measure == nodes_[node].found.front().measure || node == forest_.top()) &&
        (!best || precedes(derivation, *best))) {
      best = derivation;
    }
  });
  if (best) {
    nodes_[node].found.front() = *best;
  } else {
    nodes_[node] = {.is_exhausted = true};
  }
}

const Derivations::Derivation& Derivations::at(Ranked ranked) const {
  return nodes_[ranked.piece.number()].found[ranked.rank];
}

Derivations::Derivation Derivations::derive(std::uint32_t link, Ranked left, Ranked right) const {
  const auto of = [&](Ranked part) { return part.piece.is_node() ? at(part).measure : Measure(); };
  return {left, right, link, measure_of(weighted_, link, of(left), of(right))};
}

bool Derivations::precedes(const Derivation& first, const Derivation& second) const {
  if (const auto tiers = weighted_.tiers;
      !tiers.empty() && tiers[first.link] != tiers[second.link]) {
    return tiers[first.link] < tiers[second.link];
  }
  if (first.measure.key != second.measure.key) {
    return first.measure.key > second.measure.key;
  }
  const Derivation* a = &first;
  const Derivation* b = &second;
  while (a->measure.size == b->measure.size && a->measure.size < kTooLarge) {
    const auto side = a->left == b->left ? &Derivation::right : &Derivation::left;
    const Ranked x = a->*side;
    const Ranked y = b->*side;
    if (x == y || x.piece.is_node() != y.piece.is_node()) {
      return !x.piece.is_node() && y.piece.is_node();
    }
    if (!x.piece.is_node()) {
      return x.piece < y.piece;
    }
    a = &at(x);
    b = &at(y);
  }
  return a->measure.size < b->measure.size;
}

bool Derivations::exists(Ranked ranked) const {
  return ranked.piece.is_node() && ranked.rank < nodes_[ranked.piece.number()].found.size();
}

bool Derivations::is_unknown(Ranked ranked) const {
  return ranked.piece.is_node() && !exists(ranked) && !nodes_[ranked.piece.number()].is_exhausted;
}

// The successors of a derivation take the next derivation of one part. The left part moves on only
// while the right is at its first, so that each pair is reached once.
void Derivations::find_next(std::uint32_t top) {
  for (std::vector<std::uint32_t> path{top}; !path.empty();) {
    const Derivation last = nodes_[path.back()].found.back();
    const Ranked right{last.right.piece, last.right.rank + 1};
    const Ranked left = last.right.rank == 0 ? Ranked{last.left.piece, last.left.rank + 1}
                                             : Ranked{Piece::tokens(0)};
    if (is_unknown(right)) {
      path.push_back(right.piece.number());
    } else if (is_unknown(left)) {
      path.push_back(left.piece.number());
    } else {
      choose_next(path.back(), left, right);
      path.pop_back();
    }
  }
}

void Derivations::choose_next(std::uint32_t node, Ranked left, Ranked right) {
  auto& [found, candidates, is_exhausted] = nodes_[node];
  const Derivation last = found.back();
  const auto follows = [&](const Derivation& a, const Derivation& b) { return precedes(b, a); };
  const auto offer = [&, &heap = candidates](std::uint32_t link, Ranked first, Ranked second) {
    heap.push_back(derive(link, first, second));
    std::ranges::push_heap(heap, follows);
  };
  if (found.size() == 1) {
    for_each_numbered_link(forest_, node, [&](std::uint32_t index, const Forest::Link& link) {
      if (index != last.link) {
        offer(index, {link.left}, {link.right});
      }
    });
  }
  if (exists(right)) {
    offer(last.link, last.left, right);
  }
  if (exists(left)) {
    offer(last.link, left, last.right);
  }
  is_exhausted = candidates.empty();
  if (!is_exhausted) {
    std::ranges::pop_heap(candidates, follows);
    found.push_back(candidates.back());
    candidates.pop_back();
  }
}

std::optional<Steps> Derivations::next() {
  const Ranked wanted{Piece::node(forest_.top()), given_};
  if (is_unknown(wanted)) {
    find_next(forest_.top());
  }
  if (!exists(wanted)) {
    return std::nullopt;
  }
  if (at(wanted).measure.size == kTooLarge) {
    throw LimitError(fmt::format("a tree has more than {} nodes", kMaxTreeNodes));
  }
  Score score{0, at(wanted).measure.key};
  Steps steps = steps_of(at(wanted).right, score.log);
  last_ = given_++ > 0 && score.key == last_.key ? last_ : score;
  return steps;
}

Steps Derivations::steps_of(Ranked root, double& log) const {
  struct Pending {
    Ranked phrase;
    std::optional<std::size_t> mother;
  };
  Steps steps;
  std::uint32_t position = 0;
  for (std::vector<Pending> stack{{root, std::nullopt}}; !stack.empty();) {
    auto [part, mother] = stack.back();
    stack.pop_back();
    if (mother) {
      steps[*mother].children.push_back(steps.size());
    }
    const std::uint32_t start = position;
    for (; part.piece.is_node(); part = at(part).left) {
      log += weighted_.score(at(part).link).log;
      const Ranked right = at(part).right;
      if (right.piece.is_node()) {
        stack.push_back({right, steps.size()});
      } else {
        position += right.piece.number();
      }
    }
    steps.push_back({part.piece, start, position, {}});
  }
  for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
    if (!step->children.empty()) {
      step->end = steps[step->children.back()].end;
    }
  }
  return steps;
}

}  // namespace ffddm
