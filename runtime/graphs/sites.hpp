// Says which values the chart leaves out.
//
// Some features open a *region*: those that no rule seems to test, those that the grammar names in
// `chart.leave-out`, and those that are seen to grow. Wherever such a feature is, the paths from it
// are *sites*, and the value at a site is left out until a rule has been seen to look at it.
//
//   RELS: kept    RELS LAST: kept    RELS LIST: left out, but known to be a list
//
// Nothing here can change a count: a step that has looked at what was left out proves nothing, so
// the site is learnt, and the sentence starts again.
#pragma once

#include <tsl/robin_map.h>

#include <span>
#include <string>
#include <vector>

#include "runtime/graphs/workspace.hpp"
#include "runtime/lcgr/grammar_data.hpp"

namespace ffddm::graphs {

/// What is left out has changed, so the categories in use are out of date.
class Relearnt : public std::exception {};

class Sites {
 public:
  Sites(const Grammar::Data& grammar, SortTable& sorts, bool leaves_out);

  /// The site of a feature's value, given that of its holder, which is kept.
  SiteId child(SiteId site, SymbolId feature);
  [[nodiscard]] bool keeps(SiteId site) const { return sites_[raw(site)].is_kept; }
  /// The sort of the opaque node for a value that is left out.
  SortId opaque_for(SiteId site, Cell node);

  /// Keeps more, so that these looks are answered.
  void learn(std::span<const Look> looks);
  /// Opens a region if the category has a list or a tree that seems to grow. True if it did.
  bool notice_growth(Value category, const Values& values);
  /// Whether all of a region is now kept, though it is known to grow.
  [[nodiscard]] bool keeps_growth() const;

 private:
  struct Site {
    SymbolId feature = kNo<SymbolId>;
    SiteId region = kNoSite;
    std::uint32_t depth = 0;
    bool is_kept = false;
    bool has_held_structure = false;
    /// For a region: how many more of its sites may be learnt before all of it is kept.
    std::uint32_t patience = 0;
  };

  void open_region(SymbolId feature, std::uint32_t patience);
  void keep(SiteId site);
  bool find_growth(const Cell* node, const Values& values, std::vector<SymbolId>& path,
                   std::size_t& visits);
  bool open_region_on(std::span<const SymbolId> path);

  const Program& program_;
  SortTable& sorts_;
  bool leaves_out_;
  std::vector<Site> sites_;
  /// By site and feature. Those of kNoSite are the regions.
  PairMap<SiteId> children_;
  /// The features whose regions were given up though they grow.
  std::vector<SymbolId> grown_;
  /// What is known of a value that is left out is which of these sorts it has.
  std::vector<SortId> tests_;
};

}  // namespace ffddm::graphs
