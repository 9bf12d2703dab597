// A quick check of one term against very many, at every path instead of a chosen few.
//
// The terms lie in a tree of their paths. For a path and a value, the set of those that have some
// other value there is worked out once. What a term clashes with is the union of such sets, one for
// each of its values. Shared variables and goals are left to unification.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <span>
#include <utility>
#include <vector>

#include "runtime/terms/block.hpp"
#include "runtime/terms/domains.hpp"
#include "runtime/terms/pair_map.hpp"

namespace ffddm {

class ClashIndex {
 public:
  /// The terms' cells and the domains outlive this.
  ClashIndex(std::span<const Term> terms, Domains& domains);

  /// A set of bits for the terms that cannot unify with this one.
  std::vector<std::uint64_t> clashes_with(Term term);

  [[nodiscard]] std::size_t bytes() const {
    return footprint(children_) + footprint(clashes_) + listed_bytes_;
  }

 private:
  /// The terms that have this cell at a path, and their values there.
  struct Group {
    Cell cell;
    std::vector<std::pair<std::uint32_t, Term>> members;
  };

  void add(std::vector<Group>& groups, std::uint32_t owner, Term value);
  /// The path that goes on into an argument of the structures with this header.
  std::uint32_t child(std::uint32_t path, Cell header, std::uint32_t argument);
  const std::vector<std::uint64_t>& clashes_at(std::uint32_t path, Cell cell);

  Domains& domains_;
  std::size_t width_;
  /// By path, with the empty one first. They are listed on first need.
  std::deque<std::vector<Group>> groups_;
  PairMap<std::uint32_t> children_;
  PairMap<std::vector<std::uint64_t>> clashes_;
  std::size_t listed_bytes_ = 0;
};

}  // namespace ffddm
