#include "runtime/presolve/likely_steps.hpp"

#include <algorithm>
#include <bit>
#include <functional>
#include <tuple>

namespace ffddm {
namespace {

/// How often a phrase that can begin a rule does so, and how often a remainder goes on.
constexpr float kGoesOn = 0.5F;
/// Added to the weight of the categories that fit a remainder, for those not yet found.
constexpr float kUnseenWeight = 0.01F;
/// What goals in either of its terms multiply the cost of a step by.
constexpr float kCostOfGoals = 3;

constexpr std::uint64_t kMaxPairsChecked = 100'000'000;
constexpr std::uint64_t kMaxPairsHeld = 4'000'000;
constexpr std::size_t kMaxLikelySteps = 300'000;

}  // namespace

void LikelySteps::add_rule(PresolvedId term) {
  if (is_term(term)) {
    terms_.resize(collection_.size());
    terms_[raw(term)] = {1, 1, true};
  }
}

void LikelySteps::add_word(PresolvedId term, float weight) {
  if (is_term(term)) {
    terms_.resize(collection_.size());
    terms_[raw(term)].given += weight;
  }
}

void LikelySteps::add_result(const Step& step, PresolvedId result) {
  if (is_term(result)) {
    taken_.push_back({step.remainder, step.category, result});
  }
}

bool LikelySteps::has_room() const {
  return pairs_checked_ < kMaxPairsChecked && pairs_held_ < kMaxPairsHeld &&
         given_.size() < kMaxLikelySteps;
}

void LikelySteps::add_if_it_fits(PresolvedId category, Group& group) {
  ++pairs_checked_;
  if (group.signature.may_unify(automaton_.signature(collection_.term(category)))) {
    group.categories.push_back(category);
    ++pairs_held_;
  }
}

void LikelySteps::add_to_groups(PresolvedId term) {
  const TermId own = collection_.term(term);
  terms_[raw(term)].cost = automaton_.block(own).goal_count() > 0 ? kCostOfGoals : 1;
  if (automaton_.dot(own) == kNo<DotId>) {
    categories_.push_back(term);
    for (Group& group : groups_) {
      add_if_it_fits(term, group);
    }
    return;
  }
  const Signature& signature = automaton_.signature(own);
  const auto [index, is_new] = signatures_.intern(
      std::bit_cast<std::array<Cell, sizeof(Signature) / sizeof(Cell)>>(signature));
  if (is_new) {
    groups_.push_back({signature});
    for (const PresolvedId category : categories_) {
      add_if_it_fits(category, groups_.back());
    }
  }
  terms_[raw(term)].group = index;
  groups_[index].remainders.push_back(term);
}

float LikelySteps::factor_of(PresolvedId remainder) const {
  const TermWeight& term = terms_[raw(remainder)];
  return term.is_rule
             ? kGoesOn
             : kGoesOn * term.weight / (kUnseenWeight + groups_[term.group].category_weight);
}

void LikelySteps::hand_on_weights() {
  std::vector<float> sums(terms_.size());
  for (const auto [remainder, category, result] : taken_) {
    sums[raw(result)] += factor_of(remainder) * weight_of(category);
  }
  for (std::size_t id = 0; id < terms_.size(); ++id) {
    terms_[id].weight = std::min(1.0F, terms_[id].given + sums[id]);
  }
  for (Group& group : groups_) {
    group.category_weight = 0;
    for (const PresolvedId category : group.categories) {
      group.category_weight += weight_of(category);
    }
  }
}

void LikelySteps::add_steps(const Group& group, float least, std::vector<Step>& steps) {
  const auto worth_of = [&](PresolvedId remainder) {
    return factor_of(remainder) * terms_[raw(remainder)].cost;
  };
  float most = 0;
  for (const PresolvedId remainder : group.remainders) {
    most = std::max(most, worth_of(remainder));
  }
  std::vector<std::pair<float, PresolvedId>> best;
  for (const PresolvedId category : group.categories) {
    if (const float worth = weight_of(category) * terms_[raw(category)].cost;
        most * worth >= least) {
      best.emplace_back(worth, category);
    }
  }
  std::ranges::sort(best, std::greater());
  for (const PresolvedId remainder : group.remainders) {
    const float factor = worth_of(remainder);
    for (const auto& [worth, category] : best) {
      if (factor * worth < least || !has_room()) {
        break;
      }
      if (given_.insert(pair_key(raw(remainder), raw(category))).second) {
        steps.push_back({remainder, category, factor * worth});
      }
    }
  }
}

std::vector<LikelySteps::Step> LikelySteps::next(float least) {
  terms_.resize(collection_.size());
  for (; grouped_ < terms_.size() && has_room(); ++grouped_) {
    add_to_groups(PresolvedId{grouped_});
  }
  std::vector<Step> steps;
  if (!has_room()) {
    return steps;
  }
  hand_on_weights();
  for (const Group& group : groups_) {
    add_steps(group, least, steps);
  }
  std::ranges::sort(steps, {}, [](const Step& step) {
    return std::tuple(-step.worth, step.remainder, step.category);
  });
  return steps;
}

}  // namespace ffddm
