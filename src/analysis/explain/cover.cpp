#include "src/analysis/explain/cover.hpp"

#include <algorithm>

namespace ffddm::explain {

Cover::Cover(const OpenChart& chart, const MeteredAutomaton& automaton)
    : before_(chart.length() + 1, {UINT32_MAX, 0}),
      last_(chart.length() + 1),
      after_(chart.length() + 1, UINT32_MAX) {
  for (std::uint32_t id = 0; id < chart.nodes().size(); ++id) {
    const OpenChart::Node& node = chart.nodes()[id];
    if (node.part == nullptr && automaton.is_category(node.at.term) &&
        node.at.start < node.at.end) {
      NodeId& best = smallest_.try_emplace({node.at.start, node.at.end}, NodeId{id}).first->second;
      best = node.size < chart[best].size ? NodeId{id} : best;
    }
  }
  // A bare token counts double, so that a word is never passed over for it.
  std::vector<Piece> all;
  for (std::uint32_t at = 0; at < chart.length(); ++at) {
    all.push_back({at, at + 1, kNo<NodeId>});
  }
  for (const auto& [span, edge] : smallest_) {
    all.push_back({span.first, span.second, edge});
  }
  std::ranges::stable_sort(all, {}, &Piece::start);
  before_.front().first = 0;
  for (const Piece& piece : all) {
    const bool is_bare = piece.edge == kNo<NodeId>;
    const std::pair total(before_[piece.start].first + (is_bare ? 2 : 1),
                          before_[piece.start].second + (is_bare ? 0 : chart[piece.edge].size));
    if (total < before_[piece.end]) {
      before_[piece.end] = total;
      last_[piece.end] = piece;
    }
  }
  after_.back() = 0;
  std::ranges::reverse(all);
  for (const Piece& piece : all) {
    const std::uint32_t total = after_[piece.end] + (piece.edge == kNo<NodeId> ? 2 : 1);
    after_[piece.start] = std::min(after_[piece.start], total);
  }
}

std::vector<Cover::Piece> Cover::pieces() const {
  std::vector<Piece> found;
  for (std::size_t at = last_.size() - 1; at > 0; at = last_[at].start) {
    found.push_back(last_[at]);
  }
  std::ranges::reverse(found);
  return found;
}

}  // namespace ffddm::explain
