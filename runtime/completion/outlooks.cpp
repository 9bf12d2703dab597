#include "runtime/completion/outlooks.hpp"

#include <algorithm>
#include <utility>

namespace ffddm {
namespace {

/// The wants for one daughter at one place that are taken as they are. docs/completion.md states
/// it.
constexpr std::uint32_t kMaxWaysWanted = 32;

}  // namespace

class Outlooks::Closure {
 public:
  explicit Closure(Outlooks& outlooks) : outlooks_(outlooks), wants_(outlooks.wants_) {}

  void add(Prediction prediction) {
    WantId want = prediction.want;
    if (!is_news(want)) {
      return;
    }
    Daughter& daughter = daughters_[prediction.dot];
    if (++daughter.ways > kMaxWaysWanted && prediction.dot != kNo<DotId>) {
      daughter.rest = wants_.widened(daughter.rest == kNo<WantId> ? want : daughter.rest, want);
      if (daughter.rest != want && !is_news(daughter.rest)) {
        return;
      }
      want = daughter.rest;
    }
    const auto is_covered = [&](WantId old) { return wants_.covers(want, old); };
    std::erase_if(found_.wants, is_covered);
    found_.wants.push_back(want);
    agenda_.push_back(want);
  }

  Outlook finish() && {
    for (; !agenda_.empty(); agenda_.pop_front()) {
      const WantId next = agenda_.front();
      if (std::ranges::find(found_.wants, next) == found_.wants.end()) {
        continue;
      }
      outlooks_.checkpoint_();
      for (const auto [opener, want] : outlooks_.steps_from(next)) {
        found_.openers.insert(opener);
        add({want, outlooks_.automaton_.dot(opener)});
      }
    }
    return std::move(found_);
  }

 private:
  struct Daughter {
    std::uint32_t ways = 0;
    /// It covers those past the limit.
    WantId rest = kNo<WantId>;
  };

  bool is_news(WantId want) {
    return seen_.insert(want).second &&
           std::ranges::none_of(found_.wants, [&](WantId old) { return wants_.covers(old, want); });
  }

  Outlooks& outlooks_;
  Wants& wants_;
  Outlook found_;
  tsl::robin_set<WantId> seen_;
  tsl::robin_map<DotId, Daughter> daughters_;
  std::deque<WantId> agenda_;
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
  listed_bytes_ += sizeof found + footprint(found);
  return item_wants_[key] = std::move(found);
}

const std::vector<Outlooks::Step>& Outlooks::steps_from(WantId want) {
  steps_.resize(std::max<std::size_t>(steps_.size(), raw(want) + 1));
  std::optional<std::vector<Step>>& known = steps_[raw(want)];
  if (known) {
    return *known;
  }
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

bool Outlooks::allows(OutlookId outlook, TermId category) {
  const std::uint64_t key = pair_key(raw(outlook), raw(category));
  if (const auto known = allowed_.find(key); known != allowed_.end()) {
    return known->second;
  }
  const Signature signature = automaton_.signature(category);
  return allowed_[key] = std::ranges::any_of(outlooks_[raw(outlook)].wants, [&](WantId want) {
           return signature.may_unify(wants_.signature(want)) && wants_.fits(want, category);
         });
}

std::size_t Outlooks::bytes() const {
  return wants_.bytes() + seeds_.bytes() + footprint(item_wants_) + footprint(allowed_) +
         listed_bytes_;
}

}  // namespace ffddm
