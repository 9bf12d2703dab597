// The parser's optimisations. None may change a count or a tree; tests switch them off to see so.
#pragma once

#include "ffddm/parser.hpp"

namespace ffddm {

struct Parser::Shortcuts {
  /// Reject a daughter by its signature before unifying it.
  bool quick_check = true;
  /// Build only what can begin something that is awaited.
  bool left_corner = true;
  /// Keep only what can go on with the next word.
  bool lookahead = true;
  /// Leave out of the chart what no rule can reach.
  bool output_only = true;
  /// Keep categories as graphs if the grammar allows it.
  bool graphs = true;
};

}  // namespace ffddm
