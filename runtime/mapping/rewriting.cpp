#include "runtime/mapping/rewriting.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <set>

#include "runtime/base/watch.hpp"

namespace ffddm {
namespace {

constexpr std::uint32_t kUnmatched = UINT32_MAX;
/// For each item that the lattice began with. docs/limits.md states it.
constexpr std::size_t kMaxMadeOfEach = 1000;

}  // namespace

/// Finds the matches of one rule, each once, while the lattice changes between them.
class Rewriting::Search {
 public:
  Search(Rewriting& owner, std::uint32_t number)
      : owner_(owner),
        lattice_(owner.lattice_),
        number_(number),
        rule_(owner.rules_[number]),
        tuple_(rule_.items.size()) {}

  bool find_next() {
    const Placement& placement = rule_.placement;
    points_.assign(placement.anchors, kUnmatched);
    points_[placement.sentence.start] = lattice_.sentence().start;
    points_[placement.sentence.end] = lattice_.sentence().end;
    std::ranges::fill(tuple_, kUnmatched);
    return extend(0);
  }

  [[nodiscard]] const Tuple& tuple() const { return tuple_; }
  /// By anchor. Those that only outputs have are unmatched.
  [[nodiscard]] const std::vector<std::uint32_t>& points() const { return points_; }

 private:
  enum class Verdict : std::uint8_t { unknown, fits, fails };

  bool extend(std::size_t depth) {
    if (depth == rule_.matched.size()) {
      return is_new_match();
    }
    const std::uint32_t own = rule_.matched[depth];
    const auto [start_anchor, end_anchor] = rule_.placement.items[own];
    const std::uint32_t start = points_[start_anchor];
    const std::uint32_t end = points_[end_anchor];
    for (const std::uint32_t item : candidates(start, end)) {
      if ((end != kUnmatched && lattice_[item].end != end) || is_known_to_fail(depth, item) ||
          std::ranges::count(tuple_, item) > 0) {
        continue;
      }
      tuple_[own] = item;
      points_[start_anchor] = lattice_[item].start;
      points_[end_anchor] = lattice_[item].end;
      if (has_neighbour(depth + 1) && fits(depth, item) && extend(depth + 1)) {
        return true;
      }
      tuple_[own] = kUnmatched;
    }
    points_[start_anchor] = start;
    points_[end_anchor] = end;
    return false;
  }

  [[nodiscard]] std::span<const std::uint32_t> candidates(std::uint32_t start,
                                                          std::uint32_t end) const {
    const std::span<const std::uint32_t> items = start != kUnmatched ? lattice_.starting(start)
                                                 : end != kUnmatched ? lattice_.ending(end)
                                                                     : lattice_.items();
    return {std::ranges::lower_bound(items, first_untried_), items.end()};
  }

  /// False if nothing lies where the next item must. That is cheaper to see than what fits.
  [[nodiscard]] bool has_neighbour(std::size_t depth) const {
    if (depth == rule_.matched.size()) {
      return true;
    }
    const auto [start, end] = rule_.placement.items[rule_.matched[depth]];
    return std::ranges::any_of(candidates(points_[start], points_[end]), [&](std::uint32_t item) {
      return !is_known_to_fail(depth, item) && std::ranges::count(tuple_, item) == 0;
    });
  }

  [[nodiscard]] bool is_known_to_fail(std::size_t depth, std::uint32_t item) const {
    const std::size_t place = item * rule_.matched.size() + depth;
    return place < verdicts_.size() && verdicts_[place] == Verdict::fails;
  }

  bool fits(std::size_t depth, std::uint32_t item) {
    const auto ask = [&] {
      return owner_.fits(number_, rule_.matched[depth], owner_.values_[item]);
    };
    if (rule_.matched.size() == 1) {
      first_untried_ = item + 1;
      return ask();
    }
    verdicts_.resize(lattice_.size() * rule_.matched.size());
    Verdict& verdict = verdicts_[item * rule_.matched.size() + depth];
    if (verdict == Verdict::unknown) {
      verdict = ask() ? Verdict::fits : Verdict::fails;
    }
    return verdict == Verdict::fits;
  }

  bool is_new_match() {
    Watch::check();
    const auto is_kept = [&](Placement::Stretch gap) {
      return points_[gap.start] == kUnmatched || points_[gap.end] == kUnmatched ||
             lattice_.leads_to(points_[gap.start], points_[gap.end]);
    };
    return std::ranges::all_of(rule_.placement.gaps, is_kept) &&
           (rule_.matched.size() == 1 || tried_.insert(tuple_).second);
  }

  Rewriting& owner_;
  const ItemLattice& lattice_;
  std::uint32_t number_;
  const MappingRule& rule_;
  Tuple tuple_;
  std::vector<std::uint32_t> points_;
  /// For a rule that matches one item: it has seen all those before this.
  std::uint32_t first_untried_ = 0;
  /// For any other: its matches, and by item of the lattice a verdict for each depth.
  std::set<Tuple> tried_;
  std::vector<Verdict> verdicts_;
};

void Rewriting::run() {
  const std::size_t most_made = kMaxMadeOfEach * lattice_.size();
  const std::size_t most_items = lattice_.size() + most_made;
  std::vector<std::optional<Search>> searches(rules_.size());
  std::vector<Value> outputs;
  for (std::uint32_t number = 0; number < rules_.size();) {
    const MappingRule& rule = rules_[number];
    Search& search = searches[number] ? *searches[number] : searches[number].emplace(*this, number);
    bool jumps = false;
    while (!jumps && search.find_next()) {
      outputs.clear();
      jumps = holds(number, search.tuple(), outputs) &&
              apply(rule, search.tuple(), search.points(), outputs) && rule.jump.has_value();
      if (lattice_.size() > most_items) {
        throw LimitError(
            fmt::format("mapping rules made more than {} tokens; the last was '{}', which may be "
                        "feeding itself",
                        most_made, rule.name));
      }
    }
    number = jumps && rule.jump ? *rule.jump : number + 1;
  }
}

// An output that is there already stays as it is, even if it is an input.
bool Rewriting::apply(const MappingRule& rule, const Tuple& tuple,
                      std::vector<std::uint32_t> points, std::span<const Value> outputs) {
  const auto point_of = [&](std::uint32_t anchor) {
    return points[anchor] != kUnmatched ? points[anchor] : points[anchor] = lattice_.add_point();
  };
  std::vector<std::uint32_t> staying;
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    const auto [start, end] = rule.placement.items[rule.outputs[i]];
    const ItemLattice::Stretch stretch{point_of(start), point_of(end)};
    const std::span<const std::uint32_t> there = lattice_.starting(stretch.start);
    const auto same = std::ranges::find_if(there, [&](std::uint32_t item) {
      return lattice_[item].end == stretch.end && values_[item] == outputs[i];
    });
    if (same != there.end()) {
      staying.push_back(*same);
    } else {
      add(stretch, outputs[i]);
    }
  }
  bool has_changed = staying.size() < outputs.size();
  for (const std::uint32_t item : rule.matched) {
    if (rule.is_input(item) && std::ranges::count(staying, tuple[item]) == 0) {
      lattice_.remove(tuple[item]);
      has_changed = true;
    }
  }
  return has_changed;
}

}  // namespace ffddm
