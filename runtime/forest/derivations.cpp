#include "runtime/forest/derivations.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ffddm/error.hpp"

namespace ffddm {
namespace {

constexpr std::uint32_t kMaxTreeNodes = 1'000'000;
/// The size of any derivation that is larger, with the one that the top adds.
constexpr std::uint32_t kTooLarge = kMaxTreeNodes + 2;

}  // namespace

// A node's first derivation is made of the first derivations of smaller nodes.
Derivations::Derivations(const Forest& forest, std::size_t max_bytes) : forest_(forest) {
  UsedNodes used = find_used_nodes(forest);
  if (forest.bytes() + forest.node_count() * sizeof(Node) +
          used.bottom_up.size() * 2 * sizeof(Derivation) >
      max_bytes) {
    throw LimitError(fmt::format("listing the trees needs more than {} MB", max_bytes >> 20));
  }
  nodes_.resize(forest.node_count());
  const std::vector<std::uint32_t> sizes = smallest_sizes(used);
  for (const std::uint32_t node : used.bottom_up) {
    nodes_[node].found.push_back({{Piece::tokens(0)}, {Piece::tokens(0)}, sizes[node]});
  }
  std::ranges::sort(used.bottom_up, {}, [&](std::uint32_t node) { return sizes[node]; });
  for (const std::uint32_t node : used.bottom_up) {
    std::optional<Derivation> best;
    forest.for_each_link(node, [&](const Forest::Link& link) {
      const Derivation derivation = derive({link.left}, {link.right});
      if (derivation.size == sizes[node] && (!best || precedes(derivation, *best))) {
        best = derivation;
      }
    });
    if (best) {
      nodes_[node].found.front() = *best;
    } else {
      nodes_[node] = {.is_exhausted = true};
    }
  }
}

std::vector<std::uint32_t> Derivations::smallest_sizes(const UsedNodes& used) const {
  std::vector<std::uint32_t> sizes(forest_.node_count(), kTooLarge);
  for (bool again = true; again;) {
    again = false;
    for (const std::uint32_t node : used.bottom_up) {
      forest_.for_each_link(node, [&](const Forest::Link& link) {
        const std::uint32_t size = (link.left.is_node() ? sizes[link.left.number()] : 1) +
                                   (link.right.is_node() ? sizes[link.right.number()] : 0);
        if (size < sizes[node]) {
          sizes[node] = size;
          again = used.has_cycle;
        }
      });
    }
  }
  return sizes;
}

const Derivations::Derivation& Derivations::at(Ranked ranked) const {
  return nodes_[ranked.piece.number()].found[ranked.rank];
}

std::uint32_t Derivations::size_of(Ranked ranked) const {
  return ranked.piece.is_node() ? at(ranked).size : 1;
}

Derivations::Derivation Derivations::derive(Ranked left, Ranked right) const {
  const std::uint32_t size = size_of(left) + (right.piece.is_node() ? size_of(right) : 0);
  return {left, right, std::min(size, kTooLarge)};
}

bool Derivations::precedes(const Derivation& first, const Derivation& second) const {
  const Derivation* a = &first;
  const Derivation* b = &second;
  while (a->size == b->size && a->size < kTooLarge) {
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
  return a->size < b->size;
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
  const auto offer = [&, &heap = candidates](Ranked first, Ranked second) {
    heap.push_back(derive(first, second));
    std::ranges::push_heap(heap, follows);
  };
  if (found.size() == 1) {
    forest_.for_each_link(node, [&](const Forest::Link& link) {
      if (link.left != last.left.piece || link.right != last.right.piece) {
        offer({link.left}, {link.right});
      }
    });
  }
  if (exists(right)) {
    offer(last.left, right);
  }
  if (exists(left)) {
    offer(left, last.right);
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
  if (at(wanted).size == kTooLarge) {
    throw LimitError(fmt::format("a tree has more than {} nodes", kMaxTreeNodes));
  }
  ++given_;
  return steps_of(at(wanted).right);
}

Steps Derivations::steps_of(Ranked root) const {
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
