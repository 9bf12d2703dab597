// A context-free approximation of the rules, for filtering the chart.
//
// Mothers with the same signature form a class, and so do daughters. A class of mothers may stand
// for a class of daughters when the quick check lets it. From that follow the classical relations:
// what can begin what, and what can come next. They allow all that the real rules do, and more.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "runtime/lcgr/index/bits.hpp"
#include "runtime/lcgr/index/signature.hpp"
#include "runtime/program/program.hpp"

namespace ffddm {

enum class DotId : std::uint32_t {};

/// A place before a daughter. Rules that end alike share their dots.
struct Dot {
  std::uint32_t mother_class;
  std::uint32_t daughter_class;
  /// kNo after the last daughter.
  DotId next;
  /// 1 if its rules must cover the whole sentence.
  std::uint32_t is_whole = 0;
};

struct Dots {
  Table<Dot, DotId> dots;
  /// kNo for a rule without daughters.
  Table<DotId, RuleId> first_dots;
};

struct Backbone : Dots {
  /// Two daughter classes stand for no daughter.
  static constexpr std::uint32_t kEndOfSentence = 0;
  static constexpr std::uint32_t kRoot = 1;

  /// See QuickCheck::type_fields.
  std::uint32_t type_fields = 0;
  /// After those two, in order of `type_key`.
  Table<Signature> daughter_classes;
  Table<RuleId> empty_rules;
  /// For each daughter class, the rules that begin with it, in `opening_rules`.
  Table<Range> rules_by_first;
  Table<RuleId> opening_rules;

  /// 0 if the grammar is too large for the relations, which are then empty.
  std::uint32_t mother_count = 0;
  /// The daughter classes that can cover no words.
  Table<std::uint64_t> nullable;
  Table<std::uint64_t> predicted_rows;
  Table<std::uint64_t> begun_rows;
  Table<std::uint64_t> following_rows;

  /// Visits the daughter classes that pass the quick check against a signature.
  template <typename Visit>
  void for_each_class_like(const Signature& signature, Visit visit) const {
    const auto classes = daughter_classes.rows();
    for (const auto [first, count] : classes_to_try(signature)) {
      for (std::uint32_t daughter = first; daughter < first + count; ++daughter) {
        if (classes[daughter].may_unify(signature)) {
          visit(daughter);
        }
      }
    }
  }

  /// Visits the rules whose first daughter does.
  template <typename Visit>
  void for_each_rule_opened_by(const Signature& signature, Visit visit) const {
    for_each_class_like(signature, [&](std::uint32_t first) {
      for (const RuleId rule : opening_rules[rules_by_first[first]]) {
        visit(rule);
      }
    });
  }

  [[nodiscard]] bool is_whole(RuleId rule) const {
    return first_dots[rule] != kNo<DotId> && dots[first_dots[rule]].is_whole != 0;
  }

  /// The classes whose own type is open, and those with the signature's.
  [[nodiscard]] std::array<Range, 2> classes_to_try(const Signature& signature) const;

  [[nodiscard]] bool can_filter() const { return mother_count > 0; }
  [[nodiscard]] std::uint32_t mother_words() const { return words_for(mother_count); }
  [[nodiscard]] std::uint32_t daughter_words() const { return words_for(daughter_classes.size()); }

  /// The mother classes that can be such a daughter, or begin it.
  [[nodiscard]] Bits predicted_by(std::uint32_t daughter_class) const {
    return predicted_rows[Range{daughter_class * mother_words(), mother_words()}];
  }
  /// The daughter classes that such a daughter can begin, itself among them.
  [[nodiscard]] Bits begun_by(std::uint32_t daughter_class) const {
    return begun_rows[Range{daughter_class * daughter_words(), daughter_words()}];
  }
  /// The daughter classes that can come right after such a mother.
  [[nodiscard]] Bits following(std::uint32_t mother_class) const {
    return following_rows[Range{mother_class * daughter_words(), daughter_words()}];
  }
};

/// For each rule, the signatures of its mother and then of its daughters. Lexical rules get their
/// dots and nothing else, since no phrase is their daughter.
Backbone make_backbone(const Program& program, std::span<const std::vector<Signature>> rules,
                       const Signature& root, std::uint32_t type_fields);

}  // namespace ffddm
