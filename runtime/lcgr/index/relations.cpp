#include "runtime/lcgr/index/relations.hpp"

#include <algorithm>
#include <deque>
#include <numeric>

namespace ffddm {
namespace {

/// Past these the tables would cost more to build and load than they save.
constexpr std::size_t kMaxClasses = 20'000;
constexpr std::size_t kMaxFits = 2'000'000;

/// A set for each daughter class and each mother class, and inclusions between the sets.
class Inclusions {
 public:
  Inclusions(std::uint32_t sets, std::uint32_t members)
      : words_(words_for(members)), rows_(std::size_t{sets} * words_), supersets_(sets) {}

  MutableBits row(std::uint32_t set) {
    return std::span(rows_).subspan(std::size_t{set} * words_, words_);
  }
  void include(std::uint32_t superset, std::uint32_t subset) {
    supersets_[subset].push_back(superset);
  }

  /// The least solution, for `count` sets from `first`.
  Table<std::uint64_t> solve(std::uint32_t first, std::uint32_t count) {
    std::deque<std::uint32_t> changed(supersets_.size());
    std::iota(changed.begin(), changed.end(), 0);
    std::vector<bool> is_queued(supersets_.size(), true);
    for (; !changed.empty(); changed.pop_front()) {
      const std::uint32_t subset = changed.front();
      is_queued[subset] = false;
      for (const std::uint32_t superset : supersets_[subset]) {
        if (insert_all(row(superset), row(subset)) && !is_queued[superset]) {
          is_queued[superset] = true;
          changed.push_back(superset);
        }
      }
    }
    const auto start = rows_.begin() + std::ptrdiff_t{first} * words_;
    return Table<std::uint64_t>({start, start + std::ptrdiff_t{count} * words_});
  }

 private:
  std::uint32_t words_;
  std::vector<std::uint64_t> rows_;
  std::vector<std::vector<std::uint32_t>> supersets_;
};

class Relations {
 public:
  Relations(std::span<const RuleShape> rules, std::uint32_t mothers, std::uint32_t daughters)
      : rules_(rules), mothers_(mothers), daughters_(daughters), fits_(mothers) {}

  /// False if there are too many.
  bool find_fits(std::span<const Signature> mothers, const Backbone& backbone) {
    std::size_t total = 0;
    for (std::uint32_t mother = 0; mother < mothers_ && total <= kMaxFits; ++mother) {
      backbone.for_each_class_like(mothers[mother],
                                   [&](auto each) { fits_[mother].push_back(each); });
      total += fits_[mother].size();
    }
    return total <= kMaxFits;
  }

  Table<std::uint64_t> nullable() {
    nullable_.assign(words_for(daughters_), 0);
    std::vector<bool> is_empty(mothers_, false);
    for (bool again = true; again;) {
      again = false;
      for (const auto& [mother, daughters] : rules_) {
        if (!is_empty[mother] &&
            std::ranges::all_of(daughters, [&](auto each) { return has(nullable_, each); })) {
          again = is_empty[mother] = true;
          std::ranges::for_each(fits_[mother], [&](auto each) { insert(nullable_, each); });
        }
      }
    }
    return Table<std::uint64_t>(nullable_);
  }

  Table<std::uint64_t> predicted() {
    Inclusions sets(daughters_ + mothers_, mothers_);
    for (std::uint32_t mother = 0; mother < mothers_; ++mother) {
      insert(sets.row(set_of(mother)), mother);
    }
    for_each_left_corner([&](auto above, auto below) { sets.include(above, below); });
    return sets.solve(0, daughters_);
  }

  Table<std::uint64_t> begun() {
    Inclusions sets(daughters_ + mothers_, daughters_);
    for (std::uint32_t daughter = 0; daughter < daughters_; ++daughter) {
      insert(sets.row(daughter), daughter);
    }
    for_each_left_corner([&](auto above, auto below) { sets.include(below, above); });
    return sets.solve(0, daughters_);
  }

  Table<std::uint64_t> following() {
    Inclusions sets(daughters_ + mothers_, daughters_);
    insert(sets.row(Backbone::kRoot), Backbone::kEndOfSentence);
    for_each_fit([&](auto daughter, auto mother) { sets.include(mother, daughter); });
    for (const auto& [mother, daughters] : rules_) {
      for (std::size_t i = 0; i < daughters.size(); ++i) {
        const auto rest = std::span(daughters).subspan(i + 1);
        if (for_each_first(rest,
                           [&, row = sets.row(daughters[i])](auto next) { insert(row, next); })) {
          sets.include(daughters[i], set_of(mother));
        }
      }
    }
    return sets.solve(daughters_, mothers_);
  }

 private:
  [[nodiscard]] std::uint32_t set_of(std::uint32_t mother) const { return daughters_ + mother; }

  /// Visits the daughters up to the first that needs a word. True if there is none.
  template <typename Visit>
  bool for_each_first(std::span<const std::uint32_t> daughters, Visit visit) const {
    return std::ranges::all_of(daughters, [&](std::uint32_t daughter) {
      visit(daughter);
      return has(nullable_, daughter);
    });
  }

  template <typename Visit>
  void for_each_fit(Visit visit) const {
    for (std::uint32_t mother = 0; mother < mothers_; ++mother) {
      for (const std::uint32_t daughter : fits_[mother]) {
        visit(daughter, set_of(mother));
      }
    }
  }

  template <typename Visit>
  void for_each_left_corner(Visit visit) const {
    for_each_fit(visit);
    for (const RuleShape& rule : rules_) {
      for_each_first(rule.daughters, [&](auto first) { visit(set_of(rule.mother), first); });
    }
  }

  std::span<const RuleShape> rules_;
  std::uint32_t mothers_;
  std::uint32_t daughters_;
  /// For each mother class, the daughter classes that it may stand for.
  std::vector<std::vector<std::uint32_t>> fits_;
  std::vector<std::uint64_t> nullable_;
};

}  // namespace

void add_relations(std::span<const RuleShape> rules, std::span<const Signature> mothers,
                   Backbone& backbone) {
  const auto mother_count = static_cast<std::uint32_t>(mothers.size());
  Relations relations(rules, mother_count, backbone.daughter_classes.size());
  if (mothers.empty() || mothers.size() + backbone.daughter_classes.size() > kMaxClasses ||
      !relations.find_fits(mothers, backbone)) {
    return;
  }
  backbone.mother_count = mother_count;
  backbone.nullable = relations.nullable();
  backbone.predicted_rows = relations.predicted();
  backbone.begun_rows = relations.begun();
  backbone.following_rows = relations.following();
}

}  // namespace ffddm
