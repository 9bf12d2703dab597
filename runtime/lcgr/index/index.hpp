// All that is worked out about a grammar once, to parse with it faster.
#pragma once

#include "runtime/lcgr/index/backbone.hpp"
#include "runtime/lcgr/index/signature.hpp"
#include "runtime/program/program.hpp"

namespace ffddm {

struct Index {
  QuickCheck quick_check;
  Backbone backbone;
  /// Features that are taken not to be output-only.
  Table<SymbolId> tested_features;
};

Index make_index(const Program& program);

}  // namespace ffddm
