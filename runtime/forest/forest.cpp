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

std::vector<TokenRange> find_ranges(const Forest& forest) {
  const UsedNodes used = find_used_nodes(forest);
  std::vector<TokenRange> ranges(forest.node_count());
  const auto width = [&](Piece part, std::uint32_t otherwise) {
    return part.is_node() ? ranges[part.number()].width : otherwise;
  };
  for (bool again = true; std::exchange(again, false);) {
    for (const std::uint32_t node : used.bottom_up) {
      forest.for_each_link(node, [&](const Forest::Link& link) {
        const std::uint32_t left = width(link.left, 0);
        const std::uint32_t right = width(link.right, link.right.number());
        if (left != TokenRange::kUnknown && right != TokenRange::kUnknown) {
          ranges[node].width = left + right;
        }
      });
      again = again || ranges[node].width == TokenRange::kUnknown;
    }
  }
  for (auto node = used.bottom_up.rbegin(); node != used.bottom_up.rend(); ++node) {
    forest.for_each_link(*node, [&](const Forest::Link& link) {
      if (link.left.is_node()) {
        ranges[link.left.number()].start = ranges[*node].start;
      }
      if (link.right.is_node()) {
        ranges[link.right.number()].start = ranges[*node].start + width(link.left, 0);
      }
    });
  }
  return ranges;
}

}  // namespace ffddm
