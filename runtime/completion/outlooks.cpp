#include "runtime/completion/outlooks.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

namespace ffddm {
namespace {

// Past either, the wants for one daughter are widened. A large want counts as several.
// docs/completion.md states them.
/// How often the daughter may lie on one chain of first daughters.
constexpr std::size_t kMaxTurns = 4;
/// In how many ways it may be wanted at one place.
constexpr std::size_t kMaxWaysWanted = 500;
constexpr std::size_t kCellsOfSmallWant = 300;

/// The quick check for Wants::covers.
inline bool may_cover(const Signature& general, const Signature& specific) {
  using Words = std::array<std::uint64_t, sizeof(Signature) / sizeof(std::uint64_t)>;
  const auto allowed = std::bit_cast<Words>(general);
  const auto needed = std::bit_cast<Words>(specific);
  std::uint64_t beyond = 0;
#pragma GCC unroll 8
  for (std::size_t i = 0; i < needed.size(); ++i) {
    beyond |= needed[i] & ~allowed[i];
  }
  return beyond == 0;
}

}  // namespace

class Outlooks::Closure {
 public:
  explicit Closure(Outlooks& outlooks) : outlooks_(outlooks), wants_(outlooks.wants_) {}

  void add(Prediction prediction, std::uint32_t parent = kSeed) {
    auto [want, dot] = prediction;
    if (!seen_.insert(want).second) {
      return;
    }
    Daughter& daughter = daughters_[dot];
    std::vector<Way>& first_ways = first_ways_[type_of(want)];
    if (is_covered(want, first_ways) || is_covered(want, daughter.ways)) {
      return;
    }
    const std::size_t weight = 1 + wants_.block(want).cells().size() / kCellsOfSmallWant;
    daughter.count += weight * weight;
    if (dot != kNo<DotId> &&
        (daughter.count > kMaxWaysWanted || weight * turns(dot, parent) >= kMaxTurns)) {
      daughter.rest = wants_.widened(daughter.rest == kNo<WantId> ? want : daughter.rest, want);
      if (daughter.rest != want && !seen_.insert(daughter.rest).second) {
        return;
      }
      want = daughter.rest;
    }
    const Way way{wants_.signature(want), want, static_cast<std::uint32_t>(taken_.size())};
    cover(way, first_ways);
    cover(way, daughter.ways);
    (first_ways.size() < kWaysComparedWithAll ? first_ways : daughter.ways).push_back(way);
    taken_.push_back({want, dot, parent});
  }

  Outlook finish() && {
    Outlook outlook;
    for (std::uint32_t done = 0; done < taken_.size(); ++done) {
      if (const Taken next = taken_[done]; !next.is_covered) {
        for (const auto [opener, want] : outlooks_.steps_from(next.want)) {
          outlook.openers.insert(opener);
          add({want, outlooks_.automaton_.dot(opener)}, done);
        }
      }
    }
    for (const Taken& each : taken_) {
      outlook.wants.insert(outlook.wants.end(), each.is_covered ? 0 : 1, each.want);
    }
    return outlook;
  }

 private:
  static constexpr std::uint32_t kSeed = UINT32_MAX;
  /// Of one type. A want that another covers costs only time, and so does comparing each with each.
  static constexpr std::size_t kWaysComparedWithAll = 100;

  struct Taken {
    WantId want;
    DotId dot;
    /// In `taken_`: the want for the rule's mother.
    std::uint32_t parent;
    bool is_covered = false;
  };
  struct Way {
    Signature signature;
    WantId want;
    /// In `taken_`.
    std::uint32_t number;
  };
  struct Daughter {
    std::size_t count = 0;
    /// Those that are not among `first_ways_`.
    std::vector<Way> ways;
    /// It covers those past the limits.
    WantId rest = kNo<WantId>;
  };

  [[nodiscard]] std::uint64_t type_of(WantId want) const {
    const Term root = wants_.block(want).root(0);
    const bool has_sort = outlooks_.automaton_.solver().heap().sorts().is_sorted(root.cell());
    return pair_key(root.cell(), root.is_structure() && has_sort ? root.argument(0).cell() : 0);
  }

  bool is_covered(WantId want, std::span<const Way> ways) {
    const Signature signature = wants_.signature(want);
    return std::ranges::any_of(ways, [&](const Way& old) {
      return may_cover(old.signature, signature) && wants_.covers(old.want, want);
    });
  }

  void cover(const Way& way, std::span<const Way> ways) {
    for (const Way& old : ways) {
      if (may_cover(way.signature, old.signature) && !taken_[old.number].is_covered) {
        taken_[old.number].is_covered = wants_.covers(way.want, old.want);
      }
    }
  }

  [[nodiscard]] std::uint32_t turns(DotId dot, std::uint32_t parent) const {
    std::uint32_t count = 0;
    for (; parent != kSeed; parent = taken_[parent].parent) {
      count += taken_[parent].dot == dot ? 1 : 0;
    }
    return count;
  }

  Outlooks& outlooks_;
  Wants& wants_;
  std::vector<Taken> taken_;
  /// By type.
  PairMap<std::vector<Way>> first_ways_;
  tsl::robin_set<WantId> seen_;
  tsl::robin_map<DotId, Daughter> daughters_;
};

Outlooks::Outlooks(Automaton& automaton, const EmptyPhrases& empty,
                   const std::function<void()>& checkpoint)
    : automaton_(automaton), checkpoint_(checkpoint), wants_(automaton) {
  tsl::robin_set<TermId> seen;
  const auto add = [&](TermId term) {
    if (term != kNo<TermId> && automaton.dot(term) != kNo<DotId> && seen.insert(term).second) {
      openers_.push_back(term);
      mothers_.push_back(wants_.mother_signature(term));
    }
  };
  for (std::uint32_t rule = 0; rule < automaton.grammar().program.first_lexical_rule(); ++rule) {
    add(automaton.rule(RuleId{rule}));
  }
  for (const Derived& remainder : empty.remainders) {
    add(remainder.term);
  }
}

OutlookId Outlooks::first() {
  std::vector<Prediction> seeds;
  for (const WantId want : wants_.of_start()) {
    seeds.push_back({want, kNo<DotId>});
  }
  return close(seeds);
}

OutlookId Outlooks::after(std::span<const Item> items) {
  std::vector<Prediction> seeds;
  tsl::robin_set<WantId> seen;
  for (const Item item : items) {
    for (const WantId want : wants_of(item)) {
      if (seen.insert(want).second) {
        seeds.push_back({want, automaton_.dot(item.remainder)});
      }
    }
  }
  return close(seeds);
}

OutlookId Outlooks::close(std::span<const Prediction> seeds) {
  std::vector<Cell> key;
  for (const auto [want, dot] : seeds) {
    key.insert(key.end(), {raw(want), raw(dot)});
  }
  key.push_back(0);
  if (const std::optional<std::uint32_t> known = seeds_.find(key)) {
    return OutlookId{*known};
  }
  Closure closure(*this);
  for (const Prediction seed : seeds) {
    closure.add(seed);
  }
  const Outlook& outlook = outlooks_.emplace_back(std::move(closure).finish());
  listed_bytes_ += sizeof outlook + footprint(outlook.wants) +
                   outlook.openers.bucket_count() * sizeof(std::uint64_t);
  return OutlookId{seeds_.intern(key).index};
}

const std::vector<WantId>& Outlooks::wants_of(Item item) {
  const std::uint64_t key = pair_key(raw(item.origin), raw(item.remainder));
  if (const auto known = item_wants_.find(key); known != item_wants_.end()) {
    return known->second;
  }
  std::vector<WantId> found;
  const Signature mother = wants_.mother_signature(item.remainder);
  for (const WantId want : outlooks_[raw(item.origin)].wants) {
    if (mother.may_unify(wants_.signature(want))) {
      const std::span<const WantId> below = wants_.below(want, item.remainder);
      found.insert(found.end(), below.begin(), below.end());
    }
  }
  listed_bytes_ += sizeof(std::vector<WantId>) + footprint(found);
  return item_wants_[key] = std::move(found);
}

const std::vector<Outlooks::Step>& Outlooks::steps_from(WantId want) {
  steps_.resize(std::max<std::size_t>(steps_.size(), raw(want) + 1));
  std::optional<std::vector<Step>>& known = steps_[raw(want)];
  if (known) {
    return *known;
  }
  checkpoint_();
  std::vector<Step> steps;
  const Signature signature = wants_.signature(want);
  for (std::size_t i = 0; i < openers_.size(); ++i) {
    if (signature.may_unify(mothers_[i])) {
      for (const WantId daughter : wants_.below(want, openers_[i])) {
        steps.push_back({openers_[i], daughter});
      }
    }
  }
  listed_bytes_ += sizeof known + footprint(steps);
  return known.emplace(std::move(steps));
}

std::size_t Outlooks::bytes() const {
  return wants_.bytes() + seeds_.bytes() + footprint(item_wants_) + listed_bytes_;
}

}  // namespace ffddm
