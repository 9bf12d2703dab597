// Guesses which steps of the automaton sentences will take most often, from the grammar alone.
//
// Each term has a *weight*: how often it is expected at one place in a text. Words and rules are
// given theirs, and every step that has been taken hands its own weight on to its result. A rule
// begins with any phrase that fits. A remainder mostly finds its next daughter, since texts are
// mostly grammatical, so the categories that fit share its weight in proportion to their own.
//
// A step's *worth* is its weight times what it costs, which is several times more with goals.
#pragma once

#include <tsl/robin_set.h>

#include <cstdint>
#include <vector>

#include "runtime/presolve/collection.hpp"

namespace ffddm {

class LikelySteps {
 public:
  struct Step {
    PresolvedId remainder;
    PresolvedId category;
    float worth;
  };

  /// It is about the terms of `collection`, now and later.
  LikelySteps(Automaton& automaton, const Collection& collection)
      : automaton_(automaton), collection_(collection) {}

  /// These three pass over kNo and kUnsolved.
  void add_rule(PresolvedId term);
  void add_word(PresolvedId term, float weight);
  void add_result(const Step& step, PresolvedId result);

  /// The steps of at least this worth that it has not given before, the best first. It gives no
  /// more once it has looked at very many pairs.
  std::vector<Step> next(float least);

 private:
  struct TermWeight {
    float given = 0;
    float weight = 0;
    bool is_rule = false;
    float cost = 1;
    /// For a remainder.
    std::uint32_t group = 0;
  };
  /// The remainders with one signature, and the categories that pass the quick check for them.
  struct Group {
    Signature signature;
    std::vector<PresolvedId> remainders;
    std::vector<PresolvedId> categories;
    float category_weight = 0;
  };
  struct Taken {
    PresolvedId remainder;
    PresolvedId category;
    PresolvedId result;
  };

  [[nodiscard]] bool has_room() const;
  void add_to_groups(PresolvedId term);
  void add_if_it_fits(PresolvedId category, Group& group);
  void hand_on_weights();
  /// A step's weight is this times its category's.
  [[nodiscard]] float factor_of(PresolvedId remainder) const;
  [[nodiscard]] float weight_of(PresolvedId term) const { return terms_[raw(term)].weight; }
  void add_steps(const Group& group, float least, std::vector<Step>& steps);

  Automaton& automaton_;
  const Collection& collection_;
  std::vector<TermWeight> terms_;
  std::vector<PresolvedId> categories_;
  BlockTable signatures_;
  std::vector<Group> groups_;
  /// The terms before this one are in their groups.
  std::uint32_t grouped_ = 0;
  std::uint64_t pairs_checked_ = 0;
  std::uint64_t pairs_held_ = 0;
  std::vector<Taken> taken_;
  tsl::robin_set<std::uint64_t, PairHash> given_;
};

}  // namespace ffddm
