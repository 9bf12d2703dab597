#include "runtime/graphs/flatness.hpp"

#include <algorithm>
#include <utility>

namespace ffddm::graphs {
namespace {

constexpr std::uint32_t kMaxFlatDepth = 50;

}  // namespace

void Flatness::note_arc(SymbolId feature, SortId value) {
  if ((value == kAnySort || sorts_.is_structure(value)) &&
      arcs_.insert(pair_key(raw(feature), raw(value))).second) {
    Feature& record = features_[feature];
    record.values.push_back(value);
    is_in_doubt_ = is_in_doubt_ || record.is_relied_on;
  }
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
  const bool flat = std::ranges::all_of(features, [&](SymbolId feature) {
    const std::vector<SortId> values = features_[feature].values;
    return std::ranges::all_of(values, [&](SortId value) { return is_flat(value); });
  });
  --depth_;
  if (flat) {
    std::ranges::for_each(features, [&](SymbolId each) { features_[each].is_relied_on = true; });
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
