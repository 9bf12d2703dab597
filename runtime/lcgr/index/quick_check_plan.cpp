#include "runtime/lcgr/index/quick_check_plan.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <numeric>
#include <vector>

namespace ffddm {
namespace {

using Path = PathCensus::Path;

constexpr std::size_t kMaxPaths = 2000;

bool tells_apart(const Probe& probe, const Path& path) {
  std::vector<std::uint64_t> codes;
  for (const auto& [cell, counts] : path.values) {
    codes.push_back(probe.code(cell));
  }
  std::ranges::sort(codes);
  return std::ranges::adjacent_find(codes) == codes.end();
}

/// A perfect hash of the path's values in few digits. An odd multiplier is one at 32 bits.
Probe find_code(const Path& path) {
  const std::size_t values = std::max<std::size_t>(path.values.size(), 1);
  const std::size_t attempts = std::max<std::size_t>(1, 2000 / values);
  Probe probe{path.argument, 0x9E3779B1, static_cast<std::uint32_t>(std::bit_width(values - 1))};
  for (;; ++probe.width) {
    probe.width = std::min(32U, probe.field_count() * Signature::kDigitBits);
    for (std::size_t attempt = 0; attempt < attempts; ++attempt) {
      if (tells_apart(probe, path)) {
        return probe;
      }
      probe.multiplier = (probe.multiplier * 0x2C9277B5U + 0xAC564B06U) | 1U;
    }
  }
}

class Planner {
 public:
  explicit Planner(const std::vector<Path>& paths) : paths_(paths) {}

  QuickCheck plan() {
    chosen_[0] = {find_code(paths_[0])};
    for (const std::uint32_t path : best_first()) {
      try_adding(path);
    }
    lay_out(0, 1);
    QuickCheck check;
    check.probes.add(chosen_[0].probe);
    write_branches(0, 0, check);
    return check;
  }

 private:
  struct Choice {
    Probe probe;
    std::map<Cell, std::vector<std::uint32_t>> children;
  };

  [[nodiscard]] std::vector<std::uint32_t> best_first() const {
    std::vector<double> worth;
    for (const Path& path : paths_) {
      const std::size_t fields = std::bit_width(path.values.size()) / Signature::kDigitBits + 1;
      worth.push_back(path.clashes / static_cast<double>(fields));
    }
    std::vector<std::uint32_t> order(paths_.size());
    std::iota(order.begin(), order.end(), 0);
    std::erase_if(order, [&](std::uint32_t path) { return paths_[path].clashes <= 0; });
    std::ranges::stable_sort(order, std::greater{},
                             [&](std::uint32_t path) { return worth[path]; });
    order.resize(std::min(order.size(), kMaxPaths));
    return order;
  }

  /// Adds a path and those that lead to it, if they fit.
  void try_adding(std::uint32_t path) {
    std::vector<std::uint32_t> added;
    for (; !chosen_.contains(path); path = paths_[path].parent) {
      added.push_back(path);
    }
    for (const std::uint32_t each : added) {
      chosen_[each].probe = find_code(paths_[each]);
      siblings(each).push_back(each);
    }
    if (!added.empty() && lay_out(0, 1) > Signature::kFields) {
      for (const std::uint32_t each : added) {
        siblings(each).pop_back();
        chosen_.erase(each);
      }
    }
  }

  std::vector<std::uint32_t>& siblings(std::uint32_t path) {
    return chosen_[paths_[path].parent].children[paths_[path].header];
  }

  /// Gives fields from `first` on to a path and those below it, and returns the first that is free.
  std::uint32_t lay_out(std::uint32_t path, std::uint32_t first) {
    auto& [probe, children] = chosen_[path];
    probe.first_field = first;
    std::uint32_t end = first + probe.field_count();
    for (const auto& [header, below] : children) {
      std::uint32_t next = first + probe.field_count();
      for (const std::uint32_t child : below) {
        next = lay_out(child, next);
      }
      end = std::max(end, next);
    }
    return end;
  }

  void write_branches(std::uint32_t path, std::uint32_t row, QuickCheck& check) {
    std::vector<Branch> branches;
    for (const auto& [header, below] : chosen_[path].children) {
      const Range rows{check.probes.size(), static_cast<std::uint32_t>(below.size())};
      for (const std::uint32_t child : below) {
        check.probes.add(chosen_[child].probe);
      }
      for (std::uint32_t i = 0; i < rows.count; ++i) {
        write_branches(below[i], rows.first + i, check);
      }
      branches.push_back({header, rows});
    }
    check.probes.edit(row).branches = check.branches.add_all(branches);
  }

  const std::vector<Path>& paths_;
  std::map<std::uint32_t, Choice> chosen_;
};

}  // namespace

QuickCheck plan_quick_check(const PathCensus& census) { return Planner(census.paths()).plan(); }

}  // namespace ffddm
