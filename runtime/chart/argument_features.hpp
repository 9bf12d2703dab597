// Says which feature each argument of a structure holds.
#pragma once

#include <tsl/robin_map.h>

#include <span>
#include <vector>

#include "runtime/program/type_system.hpp"

namespace ffddm {

class ArgumentFeatures {
 public:
  /// Both outlive this.
  ArgumentFeatures(const TypeSystem& types, const Domains& domains)
      : types_(types), domains_(domains) {}

  /// By argument, with kNo for one that holds none. It may end before the arguments do, and lasts
  /// until the next call.
  std::span<const SymbolId> of(Term structure);

 private:
  const TypeSystem& types_;
  const Domains& domains_;
  tsl::robin_map<Cell, std::vector<SymbolId>> by_sort_;
};

}  // namespace ffddm
