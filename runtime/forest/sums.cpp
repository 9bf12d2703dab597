#include "runtime/forest/sums.hpp"

#include <algorithm>
#include <utility>

#include "ffddm/error.hpp"
#include "runtime/base/logarithms.hpp"
#include "runtime/base/watch.hpp"

namespace ffddm {
namespace {

/// Less than this share is lost in a sum of doubles.
constexpr double kNegligible = 1e-16;
constexpr double kNegligibleLog = -40;

/// Calls `visit` on each node or link of a group, and on a cycle again until that returns false for
/// all. False if that takes more rounds.
template <typename Parts, typename Visit>
bool settle(const Parts& parts, bool is_cycle, std::size_t rounds, Visit visit) {
  constexpr std::size_t kRoundsBetweenChecks = 64;
  for (std::size_t round = 1; round <= rounds; ++round) {
    bool has_changed = false;
    for (const auto& part : parts) {
      has_changed = visit(part) || has_changed;
    }
    if (!is_cycle || !has_changed) {
      return true;
    }
    if (round % kRoundsBetweenChecks == 0) {
      Watch::check();
    }
  }
  return false;
}

/// docs/limits.md states it.
std::size_t rounds_to_sum(NodeOrder::Group group) {
  return std::max<std::size_t>(2'000, 1'000'000 / group.count);
}

double log_of_link(const WeightedForest& weighted, std::uint32_t at,
                   std::span<const double> inside) {
  const Forest::Link& link = weighted.forest.link(at);
  return weighted.score(at).log + (link.left.is_node() ? inside[link.left.number()] : 0) +
         (link.right.is_node() ? inside[link.right.number()] : 0);
}

double log_of_node(const WeightedForest& weighted, std::uint32_t node,
                   std::span<const double> inside) {
  double most = -kInfinity;
  double sum = 0;
  for_each_numbered_link(weighted.forest, node, [&](std::uint32_t at, const Forest::Link&) {
    const double log = log_of_link(weighted, at, inside);
    if (log > most) {
      sum = 1 + (sum == 0 ? 0 : sum * exp_of(most - log));
      most = log;
    } else if (log - most > kNegligibleLog) {
      sum += exp_of(log - most);
    }
  });
  return sum > 1 ? most + log_of(sum) : most;
}

}  // namespace

// Tarjan's strongly connected components.
NodeOrder::NodeOrder(const Forest& forest) {
  struct Descent {
    std::uint32_t node;
    std::uint32_t link;
    /// Its place in `open`, from 1, and the least such place that it leads to.
    std::uint32_t place;
    std::uint32_t lowest = UINT32_MAX;
  };
  constexpr std::uint32_t kClosed = UINT32_MAX;
  std::vector<std::uint32_t> places(forest.node_count());
  std::vector<std::uint32_t> open;
  std::vector<Descent> path;
  const auto enter = [&](Piece piece) {
    if (!piece.is_node()) {
      return false;
    }
    std::uint32_t& place = places[piece.number()];
    if (place != 0) {
      path.back().lowest = std::min(path.back().lowest, place);
      return false;
    }
    open.push_back(piece.number());
    place = static_cast<std::uint32_t>(open.size());
    path.push_back({piece.number(), forest.first_link(piece.number()), place});
    return true;
  };
  for (enter(Piece::node(forest.top())); !path.empty();) {
    const Descent step = path.back();
    if (step.link != Forest::kEnd) {
      if (const Forest::Link& link = forest.link(step.link);
          !enter(link.left) && !enter(link.right)) {
        path.back().link = link.next;
      }
      continue;
    }
    path.pop_back();
    if (step.lowest < step.place) {
      path.back().lowest = std::min(path.back().lowest, step.lowest);
      continue;
    }
    const std::span<std::uint32_t> members = std::span(open).subspan(step.place - 1);
    std::ranges::reverse(members);
    std::ranges::for_each(members, [&](std::uint32_t node) { places[node] = kClosed; });
    add(members, step.lowest == step.place);
    open.resize(step.place - 1);
  }
}

void NodeOrder::add(std::span<const std::uint32_t> nodes, bool is_cycle) {
  if (is_cycle || groups_.empty() || groups_.back().is_cycle) {
    groups_.push_back({static_cast<std::uint32_t>(nodes_.size()), 0, is_cycle});
  }
  groups_.back().count += static_cast<std::uint32_t>(nodes.size());
  nodes_.insert(nodes_.end(), nodes.begin(), nodes.end());
}

std::optional<std::vector<double>> inside_logs(const WeightedForest& weighted) {
  std::vector<double> inside(weighted.forest.node_count(), -kInfinity);
  for (const NodeOrder::Group group : weighted.order.groups()) {
    const auto raise = [&](std::uint32_t node) {
      const double log = log_of_node(weighted, node, inside);
      return log > std::exchange(inside[node], std::max(log, inside[node]));
    };
    if ((group.is_cycle && weighted.scores.empty()) ||
        !settle(weighted.order[group], group.is_cycle, rounds_to_sum(group), raise)) {
      return std::nullopt;
    }
  }
  return inside[weighted.forest.top()] < kInfinity ? std::optional(std::move(inside))
                                                   : std::nullopt;
}

// Each node passes the uses that it has been given on to its parts.
std::vector<double> expected_uses(const WeightedForest& weighted, std::span<const double> inside) {
  const Forest& forest = weighted.forest;
  std::vector<double> uses(forest.link_count());
  std::vector<double> waiting(forest.node_count());
  std::vector<double> passed(forest.node_count());
  waiting[forest.top()] = 1;
  const auto pass_on = [&](std::uint32_t node) {
    const double given = std::exchange(waiting[node], 0);
    if (given <= kNegligible * passed[node]) {
      return false;
    }
    passed[node] += given;
    for_each_numbered_link(forest, node, [&](std::uint32_t at, const Forest::Link& link) {
      const double share = given * exp_of(log_of_link(weighted, at, inside) - inside[node]);
      uses[at] += share;
      for (const Piece part : {link.left, link.right}) {
        if (part.is_node()) {
          waiting[part.number()] += share;
        }
      }
    });
    return true;
  };
  const std::vector<NodeOrder::Group>& groups = weighted.order.groups();
  std::vector<std::uint32_t> downwards;
  for (auto group = groups.rbegin(); group != groups.rend(); ++group) {
    downwards.assign(weighted.order[*group].rbegin(), weighted.order[*group].rend());
    settle(downwards, group->is_cycle, 2 * rounds_to_sum(*group), pass_on);
  }
  return uses;
}

Measure measure_of(const WeightedForest& weighted, std::uint32_t link, Measure left,
                   Measure right) {
  const std::uint32_t own = weighted.forest.link(link).left.is_node() ? 0 : 1;
  return {weighted.score(link).key + left.key + right.key,
          std::min(own + left.size + right.size, kTooLarge)};
}

// A best derivation that goes round no cycle is found in as many rounds as the cycle has nodes.
std::vector<Measure> best_measures(const WeightedForest& weighted) {
  std::vector<Measure> best(weighted.forest.node_count(), {-kInfinity, kTooLarge});
  const auto of = [&](Piece part) { return part.is_node() ? best[part.number()] : Measure(); };
  struct Way {
    std::uint32_t node;
    std::uint32_t at;
    Forest::Link link;
  };
  const auto improve = [&](const Way& way) {
    const Measure next = measure_of(weighted, way.at, of(way.link.left), of(way.link.right));
    const bool is_better = next.precedes(best[way.node]);
    best[way.node] = is_better ? next : best[way.node];
    return is_better;
  };
  std::vector<bool> is_settled(best.size());
  const auto waits = [&](Piece part) { return part.is_node() && !is_settled[part.number()]; };
  // Only the links that lead round a cycle need to be tried more than once.
  std::vector<Way> circular;
  for (const NodeOrder::Group group : weighted.order.groups()) {
    circular.clear();
    for (const std::uint32_t node : weighted.order[group]) {
      for_each_numbered_link(weighted.forest, node,
                             [&](std::uint32_t at, const Forest::Link& link) {
                               if (group.is_cycle && (waits(link.left) || waits(link.right))) {
                                 circular.push_back({node, at, link});
                               } else {
                                 improve({node, at, link});
                               }
                             });
    }
    for (const std::uint32_t node : weighted.order[group]) {
      is_settled[node] = true;
    }
    if (!settle(std::span<const Way>(circular), group.is_cycle, std::size_t{group.count} + 1,
                improve)) {
      throw LimitError(
          "no tree is the heaviest, since rules that make a phrase out of itself weigh more than "
          "1");
    }
  }
  return best;
}

}  // namespace ffddm
