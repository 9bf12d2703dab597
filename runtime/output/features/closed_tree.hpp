// Solves a tree whose rules have overrides or tests. A phrase's value then depends on who looks: it
// is shown as the rule above it leaves it, with all that is learnt further up. Where that rule has
// replaced one of its values, what is learnt does not reach its daughters.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "runtime/closing/closer.hpp"
#include "runtime/forest/derivations.hpp"

namespace ffddm {

class ClosedTree {
 public:
  /// All three outlive this. It empties the solver's heap.
  ClosedTree(const Steps& steps, Solver& solver, const TypeSystem& types);

  closing::Closer& closer() { return closer_; }
  /// From the words upwards. Returns the first step that fails, if one does, and the number of
  /// steps if only the start or the tests of the finished tree fail.
  std::optional<std::size_t> solve(const std::function<void(std::size_t)>& before_step = {});
  /// After `solve` has succeeded: each step's value, as a block of one root.
  std::vector<BlockCells> values();

 private:
  /// Puts the step on the heap as Closer::keep_daughters says.
  bool add_step(const Step& step, Addresses& roots, Addresses& goals);
  /// Unifies some roots with those of a block.
  bool constrain(std::span<const Address> roots, Block block, Addresses& goals);
  BlockCells project(std::span<const Address> roots, Addresses goals);

  const Steps& steps_;
  Solver& solver_;
  Heap& heap_;
  const TypeSystem& types_;
  closing::Closer closer_;
  /// By step: the roots of `add_step`, and the value and the past alone.
  std::vector<BlockCells> local_;
  std::vector<BlockCells> inside_;
  BlockCells root_;
};

/// The same values with their hidden features left open, so that those part no two readings.
BlockCells without_hidden_features(Block block, Solver& solver, const TypeSystem& types);

}  // namespace ffddm
