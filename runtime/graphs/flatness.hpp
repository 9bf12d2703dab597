// Tells the sorts whose values can never be part of a cycle, such as those of semantic indices.
//
// A sort is *flat* if all that has ever been put under its features is flat too, and less deep.
// Only what is read from the grammar puts anything there, so each such arc is noted here first.
//
// A value without features, such as one of the top type, does no harm though it has deep subtypes,
// as long as nothing that it can meet is deep. It meets only what is under the same feature, or
// under one that such a value is shared with.
#pragma once

#include <tsl/robin_map.h>
#include <tsl/robin_set.h>

#include <utility>
#include <vector>

#include "runtime/graphs/sort_table.hpp"

namespace ffddm::graphs {

class Flatness {
 public:
  explicit Flatness(SortTable& sorts) : sorts_(sorts) {}

  /// The feature is kNo for a root.
  void note_arc(SymbolId feature, SortId value);
  /// One value is under both features. kAnySort is a variable.
  void note_sharing(SymbolId feature, SymbolId other, SortId value);
  bool is_flat(SortId sort) {
    const Verdict known = raw(sort) < verdicts_.size() ? verdicts_[raw(sort)] : Verdict::unknown;
    return known == Verdict::unknown ? judge(sort) : known == Verdict::flat;
  }
  /// Whether a sort that was called flat has turned out not to be, since this was last asked.
  bool has_erred();

 private:
  enum class Verdict : std::uint8_t { unknown, flat, deep };
  struct Feature {
    std::vector<SortId> values;
    std::vector<std::pair<SymbolId, SortId>> sharers;
    bool is_relied_on = false;
  };

  bool judge(SortId sort);
  /// Appends the features that the answer rests on.
  bool holds_only_flat(SymbolId feature, std::vector<SymbolId>& grounds);
  bool is_bare(SortId sort) { return sorts_.outline(sort).features.empty(); }

  SortTable& sorts_;
  tsl::robin_set<std::uint64_t, PairHash> arcs_;
  tsl::robin_map<SymbolId, Feature> features_;
  tsl::robin_map<SortId, std::vector<SymbolId>> features_of_;
  std::vector<Verdict> verdicts_;
  std::vector<SortId> flat_;
  bool is_in_doubt_ = false;
  std::uint32_t depth_ = 0;
};

}  // namespace ffddm::graphs
