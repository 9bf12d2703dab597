// What a forced edge or item would lead to, if nothing else were forced.
#pragma once

#include <tsl/robin_map.h>

#include <cstdint>
#include <vector>

#include "src/analysis/explain/cover.hpp"
#include "src/analysis/explain/open_chart.hpp"

namespace ffddm::explain {

struct Prospect {
  static constexpr std::uint32_t kHopeless = UINT32_MAX;

  /// The fewest phrases that would cover the sentence; 0 if it would parse.
  std::uint32_t phrases = kHopeless;
  /// What the steps on the way there add to the derivation.
  std::uint32_t size = 0;
  /// For an item: its next daughter on that way, and what the two make.
  NodeId daughter = kNo<NodeId>;
  Spanned next{};
};

class Outlook {
 public:
  /// Past `thorough_work` any way to a parse will do, and past `max_work` none is looked for.
  Outlook(OpenChart& chart, MeteredAutomaton& automaton, const Cover& cover,
          std::uint64_t thorough_work, std::uint64_t max_work)
      : chart_(chart),
        automaton_(automaton),
        cover_(cover),
        thorough_work_(thorough_work),
        max_work_(max_work) {}

  Prospect of(const Spanned& node) { return explore(node, 0, 0); }
  /// The daughters that finish an item which is not hopeless.
  [[nodiscard]] std::vector<NodeId> daughters_to_come(Spanned node) const;

 private:
  Prospect explore(const Spanned& node, std::uint32_t depth, std::uint32_t wordless);

  OpenChart& chart_;
  MeteredAutomaton& automaton_;
  const Cover& cover_;
  std::uint64_t thorough_work_;
  std::uint64_t max_work_;
  tsl::robin_map<Spanned, Prospect, SpannedHash> known_;
};

}  // namespace ffddm::explain
