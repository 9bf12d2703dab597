#include "runtime/chart/reach.hpp"

#include <tsl/robin_set.h>

#include <algorithm>
#include <deque>
#include <utility>

#include "runtime/program/closings.hpp"
#include "runtime/solver/rule_terms.hpp"

namespace ffddm {
namespace {

// How often a path has its last feature when its value counts as growing; when a rule counts as
// looking to any depth; and when the path goes round to where it last had that feature.
constexpr std::uint32_t kRepeatsOfGrowth = 3;
/// Many lists have a few items and never grow, such as those of a verb's complements.
constexpr std::uint32_t kRepeatsOfGrowingList = 6;
constexpr std::uint32_t kRepeatsOfEndlessLook = 4;
constexpr std::uint32_t kMaxRepeats = 12;

/// After this many attempts at one piece of work, values are kept whole.
constexpr std::uint32_t kAttemptsByPath = 150;

}  // namespace

Reach::Reach(const Grammar::Data& grammar)
    : grammar_(grammar),
      types_(grammar.program),
      paths_(2),
      is_shallow_(grammar.program.closings != nullptr) {
  start_again();
}

void Reach::start_again() {
  for (const Slot& slot : grammar_.program.slots) {
    untested_[slot.feature] = UINT32_MAX;
  }
  for (const SymbolId feature : grammar_.index.tested_features) {
    untested_.erase(feature);
  }
  if (const Closings* const closings = grammar_.program.closings.get()) {
    for (const SymbolId feature : closings->features) {
      untested_.erase(feature);
    }
  }
  for (Path& path : paths_) {
    path.is_learnt = path.is_whole = false;
  }
  has_learnt_ = false;
}

PathId Reach::child(PathId path, SymbolId feature) {
  if (at(path).is_whole) {
    return path;
  }
  const auto [known, is_new] = children_.try_emplace(pair_key(raw(path), raw(feature)));
  if (!is_new) {
    return known->second;
  }
  PathId last = path;
  while (last != kNo<PathId> && at(last).feature != feature) {
    last = at(last).parent;
  }
  const std::uint32_t repeats = last == kNo<PathId> ? 1 : at(last).repeats + 1;
  if (repeats > kMaxRepeats) {
    return known.value() = last;
  }
  paths_.push_back({path, feature, at(path).length + 1, repeats, at(path).is_strict});
  return known.value() = static_cast<PathId>(paths_.size() - 1);
}

bool Reach::keeps(PathId path) const {
  if (is_shallow_ && at(path).parent != kCategory) {
    return true;
  }
  const Path& record = at(path);
  if (record.parent == kNo<PathId> || record.is_whole) {
    return true;
  }
  if (record.is_strict) {
    return record.is_reached();
  }
  const auto untested = untested_.find(record.feature);
  return untested == untested_.end() || record.length >= untested->second;
}

void Reach::check_growth(PathId path) const {
  const Path& record = at(path);
  if (is_shallow_ || record.repeats < kRepeatsOfGrowth || record.is_strict || record.is_whole) {
    return;
  }
  if (record.repeats >= kRepeatsOfGrowingList || record.feature != at(record.parent).feature) {
    throw OutputNeeded{.paths = {path_cell(path)}, .has_grown = true};
  }
}

void Reach::learn(const OutputNeeded& needed, std::uint32_t attempts) {
  if (needed.has_grown) {
    withdraw_guess(region_of(path_of(needed.paths.front())));
    return;
  }
  has_learnt_ = true;
  bool is_news = false;
  for (const Cell cell : needed.paths) {
    is_news = learn_path(path_of(cell), needed.rule) || is_news;
    if (attempts > kAttemptsByPath) {
      paths_[raw(region_of(path_of(cell)))].is_whole = true;
    }
  }
  // These may be from alternatives that failed. That costs little where it concerns just one path.
  for (const Cell cell : needed.other_paths) {
    if (at(path_of(cell)).is_strict) {
      learn_path(path_of(cell), needed.rule);
    }
  }
  paths_[raw(kCategory)].is_whole |= !is_news;
  paths_[raw(kElsewhere)].is_whole |= !is_news;
}

bool Reach::learn_path(PathId path, RuleId rule) {
  const bool is_news = !keeps(path);
  if (is_news && !at(path).is_strict) {
    untested_[at(path).feature] = at(path).length;
  }
  for (; path != kNo<PathId> && !at(path).is_learnt; path = at(path).parent) {
    paths_[raw(path)].is_learnt = true;
    paths_[raw(path)].rule = rule;
  }
  return is_news;
}

// `rels list` for `rels list rest rest`, `args` for `args first args`, and `sem` for
// `sem right left left`.
PathId Reach::region_of(PathId path) const {
  PathId first = path;
  for (PathId above = path; at(above).parent != kNo<PathId>; above = at(above).parent) {
    first = at(above).feature == at(path).feature ? above : first;
  }
  return is_top(at(first).parent) ? first : whole_of(at(first).parent);
}

PathId Reach::whole_of(PathId path) const {
  while (!is_top(at(path).parent) &&
         children_.contains(pair_key(raw(path), raw(at(path).feature)))) {
    path = at(path).parent;
  }
  return path;
}

bool Reach::is_within(PathId path, PathId region) const {
  while (path != region && path != kNo<PathId>) {
    path = at(path).parent;
  }
  return path == region;
}

void Reach::withdraw_guess(PathId region) {
  paths_[raw(region)].is_strict = is_strict_anywhere_ = true;
  for (Path& path : std::span(paths_).subspan(raw(kElsewhere) + 1)) {
    path.is_strict = path.is_strict || at(path.parent).is_strict;
  }
  add_written_paths();
}

void Reach::add_written_paths() {
  if (std::exchange(has_written_paths_, true)) {
    return;
  }
  const Program& program = grammar_.program;
  Solver solver(program, Preserve::values);
  ArgumentFeatures arguments(types_, solver.heap().domains());
  const auto add = [&](const Addresses& terms, Addresses& goals, std::uint32_t first, RuleId rule) {
    try {
      const Block block = solver.project(terms, goals, Effort::each_goal);
      for (std::uint32_t i = first; block && i < block.root_count(); ++i) {
        add_written_paths(block.root(i), rule, arguments);
      }
    } catch (const LimitError&) {
      // The chart will meet the limit, if it needs the rule.
    }
    solver.heap().clear();
  };
  for (std::uint32_t rule = 0; rule < program.rules.size(); ++rule) {
    Addresses goals;
    add(add_rule(solver, RuleId{rule}, goals), goals, 1, RuleId{rule});
  }
  if (program.start != kNo<PredicateId>) {
    Addresses terms;
    Addresses goals;
    solver.call(program.start, terms, goals);
    add(terms, goals, 0, kNo<RuleId>);
  }
}

void Reach::add_written_paths(Term daughter, RuleId rule, ArgumentFeatures& arguments) {
  tsl::robin_set<const Cell*> seen;
  for (std::deque<std::pair<Term, PathId>> queue{{daughter, kCategory}}; !queue.empty();
       queue.pop_front()) {
    const auto [term, path] = queue.front();
    if (!std::exchange(paths_[raw(path)].is_written, true)) {
      paths_[raw(path)].rule = rule;
    }
    if (!term.is_structure() || !seen.insert(term.identity()).second) {
      continue;
    }
    const std::span<const SymbolId> features = arguments.of(term);
    for (std::uint32_t i = 0; i < features.size(); ++i) {
      if (features[i] != kNo<SymbolId> && term.argument(i).cell() != kUnbound) {
        queue.emplace_back(term.argument(i), child(path, features[i]));
      }
    }
  }
}

std::string Reach::name_of(PathId path) const {
  std::string name;
  for (; at(path).parent != kNo<PathId>; path = at(path).parent) {
    const SymbolId feature = at(path).feature;
    name.insert(0, name.empty() ? "" : " ");
    name.insert(0, feature == kFirstFeature  ? "first"
                   : feature == kRestFeature ? "rest"
                                             : grammar_.program.name(feature));
  }
  return name;
}

// Paths come after their parents, and what was learnt last lies deepest.
std::optional<Reach::Look> Reach::deepest_look(PathId path) const {
  for (const bool Path::*kind : {&Path::is_learnt, &Path::is_written}) {
    for (auto id = static_cast<std::uint32_t>(paths_.size()); id-- > raw(path);) {
      if (paths_[id].*kind && is_within(PathId{id}, path)) {
        return Look{PathId{id}, paths_[id].rule};
      }
    }
  }
  return std::nullopt;
}

// The fifth item of a list, or the fourth level of a tree: `left right right left`. A list whose
// length alone is looked at still packs.
bool Reach::lies_deep(const Path& path) const {
  const Path& parent = at(path.parent);
  if (path.feature == parent.feature || parent.repeats < 2) {
    return false;
  }
  const Path& third = at(parent.parent);
  return parent.repeats >= kRepeatsOfEndlessLook ||
         (third.feature == parent.feature && at(third.parent).feature == path.feature);
}

std::vector<Reach::Look> Reach::endless_looks() const {
  std::vector<Look> looks;
  for (const Path& path : std::span(paths_).subspan(raw(kElsewhere) + 1)) {
    if (!path.is_learnt || !lies_deep(path) || !is_within(path.parent, kCategory)) {
      continue;
    }
    const PathId region = region_of(path.parent);
    if (std::ranges::none_of(looks, [&](Look look) { return is_within(region, look.path); })) {
      looks.push_back({region, path.rule});
    }
  }
  return looks;
}

}  // namespace ffddm
