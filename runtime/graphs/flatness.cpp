#include "runtime/graphs/flatness.hpp"

#include <algorithm>
#include <utility>

namespace ffddm::graphs {
namespace {

constexpr std::uint32_t kMaxFlatDepth = 50;

}  // namespace

void Flatness::note_arc(SymbolId feature, SortId value) {
  if (sorts_.is_structure(value) && arcs_.insert(pair_key(raw(feature), raw(value))).second) {
    Feature& record = features_[feature];
    record.values.push_back(value);
    is_in_doubt_ = is_in_doubt_ || record.is_relied_on;
  }
}

void Flatness::note_sharing(SymbolId feature, SymbolId other, SortId value) {
  if (feature == other || (value != kAnySort && !sorts_.is_structure(value)) || !is_bare(value)) {
    return;
  }
  for (const auto& [from, to] : {std::pair(feature, other), std::pair(other, feature)}) {
    if (Feature& record = features_[from];
        std::ranges::count(record.sharers, std::pair(to, value)) == 0) {
      record.sharers.emplace_back(to, value);
      is_in_doubt_ = is_in_doubt_ || record.is_relied_on;
    }
  }
}

// Two bare sorts that overlap could meet in a third with features.
bool Flatness::holds_only_flat(SymbolId feature, std::vector<SymbolId>& grounds) {
  std::vector<SymbolId> linked{feature};
  std::vector<SortId> bare;
  for (std::size_t next = 0; next < linked.size(); ++next) {
    if (linked[next] == kNo<SymbolId>) {
      return false;
    }
    const Feature record = features_[linked[next]];
    for (const SortId value : record.values) {
      if (is_flat(value)) {
        continue;
      }
      if (!is_bare(value) || std::ranges::any_of(bare, [&](SortId other) {
            const SortId both = sorts_.meet(value, other);
            return both != value && both != other && both != kNo<SortId>;
          })) {
        return false;
      }
      bare.push_back(value);
    }
    for (const auto& [other, value] : record.sharers) {
      if (std::ranges::count(linked, other) == 0 && !is_flat(value)) {
        linked.push_back(other);
      }
    }
  }
  grounds.insert(grounds.end(), linked.begin(), linked.end());
  return true;
}

// A sort counts as deep while it is being judged, so that one which can hold itself stays so.
bool Flatness::judge(SortId sort) {
  verdicts_.resize(sorts_.size());
  verdicts_[raw(sort)] = Verdict::deep;
  if (sort == kAnySort || depth_ == kMaxFlatDepth) {
    return false;
  }
  if (!features_of_.contains(sort)) {
    features_of_[sort] = sorts_.possible_features(sort);
  }
  const std::vector<SymbolId> features = features_of_[sort];
  ++depth_;
  std::vector<SymbolId> grounds;
  const bool flat = std::ranges::all_of(
      features, [&](SymbolId feature) { return holds_only_flat(feature, grounds); });
  --depth_;
  if (flat) {
    std::ranges::for_each(grounds, [&](SymbolId each) { features_[each].is_relied_on = true; });
    verdicts_[raw(sort)] = Verdict::flat;
    flat_.push_back(sort);
  }
  return flat;
}

bool Flatness::has_erred() {
  if (!std::exchange(is_in_doubt_, false)) {
    return false;
  }
  const std::vector<SortId> doubted = std::exchange(flat_, {});
  std::ranges::for_each(doubted, [&](SortId sort) { verdicts_[raw(sort)] = Verdict::unknown; });
  return !std::ranges::all_of(doubted, [&](SortId sort) { return is_flat(sort); });
}

}  // namespace ffddm::graphs
