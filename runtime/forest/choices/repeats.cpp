#include "runtime/forest/choices/repeats.hpp"

#include <utility>

namespace ffddm {
namespace {

bool has_same_tokens(const Annotation& annotation, std::uint32_t node, Piece part) {
  if (!part.is_node()) {
    return false;
  }
  const Scope whole = annotation.scope_of(node);
  const Scope inner = annotation.scope_of(part.number());
  return whole.first == inner.first && whole.last == inner.last;
}

/// A span can be repeated only if a link states it above a part with the same tokens, and some
/// other node states it too, or there is a cycle.
std::vector<bool> find_repeatable(const AnnotatedForest& whole) {
  const Annotation& annotation = whole.annotation;
  const UsedNodes used = find_used_nodes(whole.forest);
  std::vector<std::uint32_t> lowest(annotation.facts->size(), UINT32_MAX);
  std::vector<bool> repeatable(lowest.size());
  for (const std::uint32_t node : used.bottom_up) {
    for_each_numbered_link(whole.forest, node, [&](std::uint32_t at, const Forest::Link& link) {
      const bool is_chained = has_same_tokens(annotation, node, link.left) ||
                              has_same_tokens(annotation, node, link.right);
      for (const std::uint32_t fact : annotation.stated_by(at)) {
        lowest[fact] = lowest[fact] == UINT32_MAX ? node : lowest[fact];
        if (is_chained && (*annotation.facts)[fact].kind == Fact::Kind::span &&
            (used.has_cycle || lowest[fact] != node)) {
          repeatable[fact] = true;
        }
      }
    });
  }
  return repeatable;
}

/// A state is the set of repeatable spans that the chain has stated so far.
class Chains : public TreeAutomaton {
 public:
  Chains(const AnnotatedForest& whole, std::vector<bool> repeatable)
      : whole_(whole), repeatable_(std::move(repeatable)) {
    states_.intern({});
  }

  std::optional<Move> move(std::uint32_t node, std::uint32_t link, std::uint32_t left,
                           std::uint32_t right) override {
    const Annotation& annotation = whole_.annotation;
    const Forest::Link& parts = whole_.forest.link(link);
    const std::uint32_t below = has_same_tokens(annotation, node, parts.left)    ? left
                                : has_same_tokens(annotation, node, parts.right) ? right
                                                                                 : kBlank;
    const std::uint32_t list = annotation.lists[link];
    const std::span<const std::uint32_t> stated = annotation.stated_by(link);
    if (stated.empty() || !repeatable_[stated.back()]) {
      return Move{below, list};
    }
    if (std::ranges::binary_search(states_[below], stated.back())) {
      return Move{below, annotation.facts->without_span(list)};
    }
    std::vector<std::uint32_t> chain(states_[below].begin(), states_[below].end());
    chain.insert(std::ranges::lower_bound(chain, stated.back()), stated.back());
    return Move{states_.intern(chain).index, list};
  }

 private:
  const AnnotatedForest& whole_;
  std::vector<bool> repeatable_;
  BlockTable states_;
};

}  // namespace

AnnotatedForest without_repeats(AnnotatedForest whole, Budget& budget) {
  std::vector<bool> repeatable = find_repeatable(whole);
  if (std::ranges::find(repeatable, true) == repeatable.end()) {
    return whole;
  }
  Chains chains(whole, std::move(repeatable));
  return split(whole, chains, budget);
}

}  // namespace ffddm
