// Makes a large value small enough to read. What lies deepest is folded into its type and a mark,
// and a grammar's own cells of FIRST and REST become lists.
//
//   [phrase SYNSEM: [synsem LOCAL: local… OPT: +] STEM: (list 'dog')]
#pragma once

#include <cstddef>
#include <ffddm/tree.hpp>
#include <span>
#include <string_view>

namespace ffddm {

struct Folded {
  Value value;
  /// Whether anything has been left out.
  bool is_partial = false;
};

/// It shows about so many features, and never opens one of those that are `closed`.
Folded fold(const Value& whole, std::size_t features, std::span<const std::string_view> closed);

}  // namespace ffddm
