// Leaves out of a category the values at the sites that are not kept (see sites.hpp).
//
// Each becomes an *opaque* node. It can be passed along like any value, but whatever asks more of
// it than is known is a Look. Its arguments are the nodes of the category that were in the value,
// such as the open end of a difference list, so that a cycle through it is still found. Those that
// can be in no cycle (see flatness.hpp) are not among them, and so do not keep phrases apart.
#pragma once

#include <span>
#include <vector>

#include "runtime/graphs/flatness.hpp"
#include "runtime/graphs/sites.hpp"

namespace ffddm::graphs {

class Pruner {
 public:
  Pruner(Sites& sites, Flatness& flatness, Workspace& work);

  /// For a node that is finite and settled.
  void prune(Place root) { prune(root, kNoSite); }
  /// After the sites have changed.
  void forget();
  [[nodiscard]] std::size_t bytes() const;

 private:
  /// An argument whose value lies in a region.
  struct Visit {
    Place argument;
    SiteId site;
  };
  struct Note {
    /// When it was last found to be kept.
    std::uint32_t order;
    /// The last search for kept nodes that has passed it.
    std::uint32_t search;
  };

  void prune(Place root, SiteId site);
  [[nodiscard]] bool is_kept(Place at) const { return notes_[at].order > first_order_; }
  /// For a node or a shared value at a site that is kept.
  void keep(Place at, SiteId site);
  Value pruned(Value value, SiteId site);
  Value add_pruned(Value value, SiteId site);
  /// Where the sites of its arguments start in `rows_`.
  std::uint32_t sites_in(Cell node, SiteId site);
  std::uint32_t add_row(Cell node, SiteId site);
  /// A new opaque node, with the kept nodes that `at` is or leads to.
  Place add_opaque(SortId sort, Place at);
  void find_kept(Place at);

  Sites& sites_;
  Flatness& flatness_;
  Workspace& work_;
  SortTable& sorts_;

  /// By number, what a value becomes outside the regions; and by value and site within them.
  std::vector<Value> outside_;
  PairMap<Value> within_;
  /// By sort, the widest row so far outside the regions; and by site and node within them.
  std::vector<Range> outer_rows_;
  PairMap<std::uint32_t> first_rows_;
  std::vector<SiteId> rows_;

  std::vector<Note> notes_;
  /// The last order that was given, and the last before the pruning at hand.
  std::uint32_t order_ = 0;
  std::uint32_t first_order_ = 0;
  std::uint32_t search_ = 0;
  std::vector<Visit> visits_;
  /// Opaque nodes that are kept, whose arguments may not be.
  std::vector<Place> opaque_;
  std::vector<Place> found_;
};

}  // namespace ffddm::graphs
