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

/// A fact can be repeated only if a link states it above a part with the same tokens, and the chain
/// below may have stated it. With a cycle, any span may have been, and rules are not followed.
std::vector<bool> find_repeatable(const AnnotatedForest& whole, Budget& budget) {
  const Annotation& annotation = whole.annotation;
  const UsedNodes used = find_used_nodes(whole.forest);
  std::vector<bool> repeatable(annotation.facts->size());
  std::vector<std::vector<std::uint32_t>> chains(whole.forest.node_count());
  for (const std::uint32_t node : used.bottom_up) {
    std::vector<std::uint32_t> chain;
    for_each_numbered_link(whole.forest, node, [&](std::uint32_t at, const Forest::Link& link) {
      const Piece part = has_same_tokens(annotation, node, link.left) ? link.left : link.right;
      const bool is_chained = has_same_tokens(annotation, node, part);
      std::span<const std::uint32_t> below;
      if (is_chained && !used.has_cycle) {
        below = chains[part.number()];
      }
      chain.insert(chain.end(), below.begin(), below.end());
      for (const std::uint32_t fact : annotation.stated_by(at)) {
        const Fact::Kind kind = (*annotation.facts)[fact].kind;
        if (kind == Fact::Kind::span || (kind == Fact::Kind::rule && !used.has_cycle)) {
          chain.push_back(fact);
          repeatable[fact] = repeatable[fact] || (is_chained && used.has_cycle) ||
                             std::ranges::binary_search(below, fact);
        }
      }
    });
    budget.spend(chain.size());
    std::ranges::sort(chain);
    chains[node].assign(chain.begin(), std::unique(chain.begin(), chain.end()));
  }
  return repeatable;
}

/// A state is the set of repeatable facts that the chain has stated so far.
class Chains : public TreeAutomaton {
 public:
  Chains(const AnnotatedForest& whole, Facts& facts, std::vector<bool> repeatable)
      : whole_(whole), facts_(facts), repeatable_(std::move(repeatable)) {
    states_.intern({});
  }

  std::optional<Move> move(std::uint32_t node, std::uint32_t link, std::uint32_t left,
                           std::uint32_t right) override {
    const Annotation& annotation = whole_.annotation;
    const Forest::Link& parts = whole_.forest.link(link);
    const std::uint32_t below = has_same_tokens(annotation, node, parts.left)    ? left
                                : has_same_tokens(annotation, node, parts.right) ? right
                                                                                 : kBlank;
    const std::span<const std::uint32_t> stated = annotation.stated_by(link);
    if (std::ranges::none_of(stated, [&](std::uint32_t fact) { return repeatable_[fact]; })) {
      return Move{below, annotation.lists[link]};
    }
    chain_.assign(states_[below].begin(), states_[below].end());
    kept_.clear();
    for (const std::uint32_t fact : stated) {
      if (std::ranges::binary_search(chain_, fact)) {
        continue;
      }
      kept_.push_back(fact);
      if (repeatable_[fact]) {
        chain_.insert(std::ranges::lower_bound(chain_, fact), fact);
      }
    }
    return Move{states_.intern(chain_).index, facts_.add_list(kept_)};
  }

 private:
  const AnnotatedForest& whole_;
  Facts& facts_;
  std::vector<bool> repeatable_;
  BlockTable states_;
  std::vector<std::uint32_t> chain_;
  std::vector<std::uint32_t> kept_;
};

}  // namespace

AnnotatedForest without_repeats(AnnotatedForest whole, Budget& budget) {
  std::vector<bool> repeatable = find_repeatable(whole, budget);
  if (std::ranges::find(repeatable, true) == repeatable.end()) {
    return whole;
  }
  Chains chains(whole, whole.annotation.own_facts(), std::move(repeatable));
  return split(whole, chains, budget);
}

}  // namespace ffddm
