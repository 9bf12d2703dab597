// Runs a bottom-up tree automaton over a forest. Each node is split into one for each state that
// its derivations reach, and the derivations that reach none are left out. The others are the same
// trees as before, each once, so whatever works on a forest works on the result.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "runtime/forest/choices/budget.hpp"
#include "runtime/forest/forest.hpp"

namespace ffddm {

class TreeAutomaton {
 public:
  /// The state of a part that is not a node.
  static constexpr std::uint32_t kBlank = 0;

  struct Move {
    std::uint32_t state;
    /// Whatever is to be remembered about the new link.
    std::uint32_t mark;
  };

  virtual ~TreeAutomaton() = default;

  /// Where a node's link leads from the states of its parts, if anywhere. At the top, all states
  /// are as good as each other.
  virtual std::optional<Move> move(std::uint32_t node, std::uint32_t link, std::uint32_t left,
                                   std::uint32_t right) = 0;
};

struct SplitForest {
  struct Origin {
    std::uint32_t node;
    std::uint32_t state;
  };

  Forest forest;
  /// For each node.
  std::vector<Origin> origins;
  /// For each link.
  std::vector<std::uint32_t> marks;
};

SplitForest split(const Forest& forest, TreeAutomaton& automaton, Budget& budget);

}  // namespace ffddm
