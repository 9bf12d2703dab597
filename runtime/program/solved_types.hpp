// The prototypes that compiling has worked out (see solver/type_constraints.hpp), for every later
// solver of that program to start from. No format of LCGR has them.
#pragma once

#include <cstdint>
#include <vector>

#include "runtime/terms/block_table.hpp"
#include "runtime/terms/domains.hpp"

namespace ffddm {

struct SolvedTypes {
  static constexpr std::uint32_t kUnsolved = UINT32_MAX;

  /// Those that the blocks have.
  Domains domains;
  BlockTable blocks;
  /// By type: its prototype among the blocks.
  std::vector<std::uint32_t> prototypes;
};

}  // namespace ffddm
