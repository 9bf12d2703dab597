#include "runtime/graphs/sites.hpp"

#include <tsl/robin_set.h>

#include <algorithm>
#include <utility>

#include "runtime/base/unicode.hpp"
#include "runtime/program/settings.hpp"

namespace ffddm::graphs {
namespace {

// How many sites of a region may be learnt: if it was only a guess, and if it is known to matter.
constexpr std::uint32_t kPatienceWithGuess = 6;
constexpr std::uint32_t kPatienceWithGrowth = 40;
/// A rule that looks this deep most likely looks at all of a list.
constexpr std::uint32_t kMaxSiteDepth = 12;
constexpr std::size_t kMaxTests = 16;
/// A value grows if one feature comes this often on a path into it.
constexpr std::ptrdiff_t kRepeatsThatGrow = 7;
constexpr std::size_t kMaxGrowthVisits = 4000;

}  // namespace

Sites::Sites(const Grammar::Data& grammar, SortTable& sorts, bool leaves_out)
    : program_(grammar.program), sorts_(sorts), leaves_out_(leaves_out), sites_{{.is_kept = true}} {
  const Settings settings(program_);
  const auto named = settings.values(setting::kLeaveOut);
  tsl::robin_set<SymbolId> seen;
  for (const Slot& slot : program_.slots) {
    if (!leaves_out || !seen.insert(slot.feature).second) {
      continue;
    }
    if (std::ranges::count(named, program_.name(slot.feature)) > 0) {
      open_region(slot.feature, kPatienceWithGrowth);
      grown_.push_back(slot.feature);
    } else if (!std::ranges::binary_search(grammar.index.tested_features, slot.feature)) {
      open_region(slot.feature, kPatienceWithGuess);
    }
  }
}

void Sites::open_region(SymbolId feature, std::uint32_t patience) {
  const auto region = static_cast<SiteId>(sites_.size());
  sites_.push_back({.feature = feature, .region = region, .patience = patience});
  children_[pair_key(raw(kNoSite), raw(feature))] = region;
}

SiteId Sites::child(SiteId site, SymbolId feature) {
  const auto key = pair_key(raw(site), raw(feature));
  if (const auto known = children_.find(key); known != children_.end()) {
    return known->second;
  }
  if (site == kNoSite || feature == kNo<SymbolId>) {
    return kNoSite;
  }
  const Site parent = sites_[raw(site)];
  sites_.push_back({feature, parent.region, parent.depth + 1});
  return children_[key] = static_cast<SiteId>(sites_.size() - 1);
}

SortId Sites::opaque_for(SiteId site, Cell node) {
  sites_[raw(site)].has_held_structure |= width_of(node) > 0;
  const SortId sort = sorts_.known(sort_in(node));
  SortId known = kAnySort;
  for (const SortId test : tests_) {
    known = sorts_.meet(sort, test) == sort ? sorts_.meet(known, test) : known;
  }
  return sorts_.opaque(site, known);
}

void Sites::learn(std::span<const Look> looks) {
  const std::size_t old_tests = tests_.size();
  for (const auto [site, test, other] : looks) {
    const auto place = static_cast<std::size_t>(std::ranges::find(tests_, test) - tests_.begin());
    if (other != kNoSite) {
      // The open end of a list is enough to keep, and the list that it meets can stay as it is.
      const bool is_end = !sites_[raw(other)].has_held_structure;
      keep(is_end && sites_[raw(site)].has_held_structure ? other : site);
    } else if (test == kNo<SortId> || !is_domain(sorts_.cell(test)) || place < old_tests ||
               place == kMaxTests || !sorts_.is_structure(test)) {
      keep(site);
    } else if (place == tests_.size()) {
      tests_.push_back(test);
    }
  }
}

void Sites::keep(SiteId site) {
  Site& region = sites_[raw(sites_[raw(site)].region)];
  if (std::exchange(sites_[raw(site)].is_kept, true) || region.patience == 0) {
    return;
  }
  if (--region.patience == 0 || sites_[raw(site)].depth >= kMaxSiteDepth) {
    region.patience = 0;
    children_.erase(pair_key(raw(kNoSite), raw(region.feature)));
  }
}

bool Sites::keeps_growth() const {
  return std::ranges::any_of(grown_, [&](SymbolId feature) {
    return !children_.contains(pair_key(raw(kNoSite), raw(feature)));
  });
}

bool Sites::notice_growth(Value category, const Values& values) {
  std::vector<SymbolId> path;
  std::size_t visits = 0;
  return leaves_out_ && find_growth(values[category].data(), values, path, visits);
}

bool Sites::find_growth(const Cell* node, const Values& values, std::vector<SymbolId>& path,
                        std::size_t& visits) {
  for (std::uint32_t i = 0; !hides(*node) && i < width_of(*node); ++i) {
    const SymbolId feature = sorts_.feature_at(sort_in(*node), i);
    if (node[1 + i] == kAnyValue || ++visits > kMaxGrowthVisits ||
        child(kNoSite, feature) != kNoSite) {
      continue;
    }
    path.push_back(feature);
    if (std::ranges::count(path, feature) >= kRepeatsThatGrow
            ? open_region_on(path)
            : find_growth(values.argument(node, i), values, path, visits)) {
      return true;
    }
    path.pop_back();
  }
  return false;
}

// RELS for `CONT RELS LIST REST REST`, since other difference lists must stay as they are.
bool Sites::open_region_on(std::span<const SymbolId> path) {
  auto holder = std::ranges::find(path, path.back());
  holder -= holder != path.begin() ? 1 : 0;
  if (holder != path.begin() && raw(*holder) < program_.symbols.size() &&
      fold_case(program_.name(*holder)) == "list") {
    --holder;
  }
  if (*holder == kNo<SymbolId> || std::ranges::count(grown_, *holder) > 0) {
    return false;
  }
  grown_.push_back(*holder);
  open_region(*holder, kPatienceWithGrowth);
  return true;
}

}  // namespace ffddm::graphs
