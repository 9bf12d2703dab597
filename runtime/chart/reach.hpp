// The paths of a category that a rule can still reach. Only these are kept in the chart, so that
// phrases which differ elsewhere are packed (see output_only.hpp).
//
// They form a tree that grows on demand. A path is kept once a rule has been seen to look at it. So
// `que list` can be kept and `rels list` left out, or `args first cat` kept and `args first args`
// left out. Nothing here can change a count: when a value that was left out turns out to matter,
// its path is learnt and the work starts again.
//
// Learning every path in that way would start again very often. So at first a path is also kept on
// a guess, if its last feature is tested anywhere (see lcgr/index/tested_features.hpp). The guess
// is withdrawn below a path as soon as its value grows, which shows as one feature coming again and
// again, and everywhere once a span is crowded. The paths that the rules spell out in their
// daughters are then known in advance.
//
// While there are guesses, a path that is learnt stands for all that end in its feature and are at
// least as long. So one rare look at a meaning deep in a gap does not keep every phrase's own.
#pragma once

#include <tsl/robin_map.h>

#include <string>
#include <vector>

#include "runtime/chart/argument_features.hpp"
#include "runtime/lcgr/grammar_data.hpp"
#include "runtime/program/type_system.hpp"
#include "runtime/solver/solver.hpp"
#include "runtime/terms/pair_map.hpp"

namespace ffddm {

enum class PathId : std::uint32_t {};

class Reach {
 public:
  /// The category itself, and the start of the paths in a value that it does not show.
  static constexpr PathId kCategory{0};
  static constexpr PathId kElsewhere{1};

  /// A path into ever larger values, and a rule that looks there; kNo for the start.
  struct Look {
    PathId path;
    RuleId rule;
  };

  explicit Reach(const Grammar::Data& grammar);

  [[nodiscard]] const TypeSystem& types() const { return types_; }
  PathId child(PathId path, SymbolId feature);
  /// kNo for kCategory and kElsewhere.
  [[nodiscard]] PathId parent(PathId path) const { return at(path).parent; }
  [[nodiscard]] SymbolId last_feature(PathId path) const { return at(path).feature; }

  [[nodiscard]] bool keeps(PathId path) const;
  /// It is kept, and not on a guess.
  [[nodiscard]] bool is_reached(PathId path) const { return at(path).is_reached(); }
  /// Whether it keeps everything for good, and whether it does so for now.
  [[nodiscard]] bool is_off() const { return is_off_; }
  [[nodiscard]] bool keeps_all() const { return untested_.empty() && !is_strict_anywhere_; }
  /// Whether it keeps all that it did at first, and not everything.
  [[nodiscard]] bool has_all_guesses() const {
    return !is_off_ && !is_strict_anywhere_ && !at(kCategory).is_whole;
  }
  /// For a path with a structure at it. Throws OutputNeeded if the guess must be withdrawn.
  void check_growth(PathId path) const;

  /// Runs `attempt` again and again, each time with what the last one taught, until it gets
  /// through. Returns what it does.
  template <typename Attempt>
  auto retry(Attempt attempt) {
    for (std::uint32_t attempts = 1;; ++attempts) {
      try {
        return attempt();
      } catch (const OutputNeeded& needed) {
        learn(needed, attempts);
      }
    }
  }
  [[nodiscard]] bool has_learnt() const { return has_learnt_; }
  [[nodiscard]] bool has_guesses() const { return !is_off_ && !at(kCategory).is_strict; }
  /// Forgets what was learnt.
  void start_again();
  /// Whether only the words' own features are left out. A grammar with closings begins so: its
  /// phrases are large, and mostly differ in what some test looks at anyway.
  [[nodiscard]] bool is_shallow() const { return is_shallow_; }
  void deepen() { is_shallow_ = false; }
  void withdraw_guesses() { withdraw_guess(kCategory); }
  /// For good.
  void keep_everything() { is_off_ = true; }

  /// The features with spaces between: "rels list".
  [[nodiscard]] std::string name_of(PathId path) const;
  /// The deepest path at or below this one that a rule is known to look at.
  [[nodiscard]] std::optional<Look> deepest_look(PathId path) const;
  /// Notes the paths that the rules spell out. Under a guess that changes nothing that is kept.
  void add_written_paths();
  /// The values that have been learnt to a great depth, with what they hold at each level.
  [[nodiscard]] std::vector<Look> endless_looks() const;
  [[nodiscard]] bool is_repeat(PathId path) const { return at(path).repeats > 1; }
  /// The value that a path repeats itself within.
  [[nodiscard]] PathId region_of(PathId path) const;
  /// The list or tree that a path leads into by features that can follow themselves.
  [[nodiscard]] PathId whole_of(PathId path) const;
  [[nodiscard]] std::size_t bytes() const { return footprint(paths_) + footprint(children_); }

 private:
  struct Path {
    PathId parent = kNo<PathId>;
    SymbolId feature = kNo<SymbolId>;
    std::uint32_t length = 0;
    /// How often the path has its last feature.
    std::uint32_t repeats = 0;
    /// There is no guessing here.
    bool is_strict = false;
    /// A daughter has a value here as its rule is written, or a sentence has needed one.
    bool is_written = false;
    bool is_learnt = false;
    /// All that lies below is kept, and is this same path.
    bool is_whole = false;
    RuleId rule = kNo<RuleId>;

    [[nodiscard]] bool is_reached() const { return is_written || is_learnt; }
  };

  [[nodiscard]] const Path& at(PathId path) const { return paths_[raw(path)]; }
  [[nodiscard]] bool is_top(PathId path) const {
    return path == kNo<PathId> || at(path).parent == kNo<PathId>;
  }
  void learn(const OutputNeeded& needed, std::uint32_t attempts);
  /// False if it was kept already.
  bool learn_path(PathId path, RuleId rule);
  [[nodiscard]] bool is_within(PathId path, PathId region) const;
  [[nodiscard]] bool lies_deep(const Path& path) const;
  void withdraw_guess(PathId region);
  void add_written_paths(Term daughter, RuleId rule, ArgumentFeatures& arguments);

  const Grammar::Data& grammar_;
  TypeSystem types_;
  /// The features that are not kept on a guess, each with the length of path from which it is.
  tsl::robin_map<SymbolId, std::uint32_t> untested_;
  std::vector<Path> paths_;
  /// By path and feature.
  PairMap<PathId> children_;
  bool has_written_paths_ = false;
  bool is_strict_anywhere_ = false;
  bool has_learnt_ = false;
  bool is_off_ = false;
  bool is_shallow_;
};

/// What an opaque term says of where it stood: an atom above every symbol.
inline constexpr std::uint32_t kFirstPathSymbol = 1U << 29;
constexpr Cell path_cell(PathId path) { return atom_cell(SymbolId{kFirstPathSymbol + raw(path)}); }
constexpr bool is_path(Cell atom) { return raw(symbol_of(atom)) >= kFirstPathSymbol; }
/// Only a forged file puts another atom in a path's place.
constexpr PathId path_of(Cell atom) {
  return is_path(atom) ? PathId{raw(symbol_of(atom)) - kFirstPathSymbol} : Reach::kCategory;
}

}  // namespace ffddm
