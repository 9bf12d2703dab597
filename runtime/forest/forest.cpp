#include "runtime/forest/forest.hpp"

#include <algorithm>
#include <span>
#include <utility>

namespace ffddm {
namespace {

struct Visit {
  std::uint32_t node;
  std::uint32_t link;
};

/// The rules whose daughters a cycle leads through.
std::vector<Piece> rules_on(const Forest& forest, std::span<const Visit> cycle) {
  std::vector<Piece> rules;
  for (std::size_t i = 0; i < cycle.size(); ++i) {
    const Forest::Link& link = forest.link(cycle[i].link);
    if (link.right == Piece::node(cycle[(i + 1) % cycle.size()].node)) {
      rules.push_back(forest.source_of(link.left));
    }
  }
  return rules;
}

}  // namespace

void Forest::gather_links(std::uint32_t first_node, std::size_t first_link) {
  const std::span<const Link> latest = links_.rows().subspan(first_link);
  const std::vector<Link> scattered(latest.begin(), latest.end());
  auto to = static_cast<std::uint32_t>(first_link);
  for (std::uint32_t node = first_node; node < node_count(); ++node) {
    for (std::uint32_t at = std::exchange(first_links_[node], to); at != kEnd; ++to) {
      const Link& link = scattered[at - first_link];
      at = link.next;
      links_[to] = {link.left, link.right, at == kEnd ? kEnd : to + 1};
    }
  }
}

UsedNodes find_used_nodes(const Forest& forest) {
  enum class State : std::uint8_t { unseen, on_path, done };
  UsedNodes used;
  std::vector<State> states(forest.node_count(), State::unseen);
  std::vector<Visit> path;
  const auto enter = [&](Piece piece) {
    if (!piece.is_node()) {
      return false;
    }
    const std::uint32_t node = piece.number();
    if (states[node] != State::unseen) {
      if (states[node] == State::on_path && !std::exchange(used.has_cycle, true)) {
        used.cycle = rules_on(forest, {std::ranges::find(path, node, &Visit::node), path.end()});
      }
      return false;
    }
    states[node] = State::on_path;
    path.push_back({node, forest.first_link(node)});
    return true;
  };
  enter(Piece::node(forest.top()));
  while (!path.empty()) {
    const auto [node, at] = path.back();
    if (at == Forest::kEnd) {
      states[node] = State::done;
      used.bottom_up.push_back(node);
      path.pop_back();
    } else if (const Forest::Link& link = forest.link(at);
               !enter(link.left) && !enter(link.right)) {
      path.back().link = link.next;
    }
  }
  return used;
}

}  // namespace ffddm
