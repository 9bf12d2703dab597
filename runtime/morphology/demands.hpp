// What a chain of lexical rules asks of the word that it is applied to, from the outermost rule
// inwards. If that cannot hold, no stem need be sought under the chain.
//
// A demand that grows is cut back to its first few levels (Shieber's restriction, 1985). It then
// asks for less, so no analysis is lost, and there are only finitely many.
#pragma once

#include <cstdint>
#include <vector>

#include "runtime/solver/solver.hpp"
#include "runtime/terms/pair_map.hpp"

namespace ffddm {

/// kNo for one that cannot be met.
enum class DemandId : std::uint32_t {};

class Demands {
 public:
  static constexpr DemandId kAnything{0};

  explicit Demands(const Program& program);

  /// On the daughter of a rule whose mother meets `demand`.
  DemandId below(DemandId demand, RuleId rule);

 private:
  DemandId work_out(DemandId demand, RuleId rule);
  DemandId add(Block demand, std::uint32_t rules);
  /// A copy in the heap, down to so many levels. Sets `is_cut` if the term has more.
  Address copy_top(Term term, std::uint32_t levels, bool& is_cut);

  Solver solver_;
  BlockTable demands_;
  /// By demand: the length of the chain that first made it.
  std::vector<std::uint32_t> chain_lengths_;
  PairMap<DemandId> steps_;
};

}  // namespace ffddm
