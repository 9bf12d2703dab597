// What can be told of a whole class of trees, without solving any of them.
//
// Most idiomatic entries in a forest are strays: the rest of their idiom is not in the tree. If the
// rules above such an entry hand up its relation, and also whatever keeps it from being exempt,
// then the tree fails. A phrase's *prospect* is a few bits that say as much of this as is sure.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "runtime/idioms/idiom_rules.hpp"

namespace ffddm {

/// For one sentence.
class Prospects {
 public:
  /// For each daughter of a rule, the bits that the mother has if it does. That is the same in
  /// every sentence.
  using Handing = std::map<RuleId, std::vector<std::uint32_t>>;

  /// Selects the rules that the sentence's sources can be of use to.
  Prospects(std::span<const Piece> sources, Meanings& meanings, Mentions& mentions,
            IdiomRules& rules, Handing& handing);

  /// Of a phrase, from those of its daughters.
  std::uint32_t of(Piece source, std::span<const std::uint32_t> daughters);

  /// These take a root's.
  static bool surely_passes(std::uint32_t prospect);
  [[nodiscard]] bool may_pass(std::uint32_t prospect) const;

  /// Those of the sentence's rules and entries.
  [[nodiscard]] const std::set<std::string>& idiomatic_predicates() const { return predicates_; }

 private:
  /// For a source that mentions an idiomatic predicate.
  std::uint32_t idiomatic_bits(Piece source, Mentions& mentions);
  /// Each gives a bit if it has none yet, or 0 if none is left.
  std::uint32_t bit_of_relation(const RelationName& name);
  std::uint32_t bit_of_string(std::string_view string);
  const std::vector<std::uint32_t>& handed_up(Piece rule);
  /// With `idioms.exempt` of those of its terms that are listed.
  BlockCells solve(Piece source, std::initializer_list<std::size_t> exempt = {});

  Meanings& meanings_;
  IdiomRules& rules_;
  Handing& handing_;
  std::map<Piece, std::uint32_t> own_;
  std::map<std::string_view, std::uint32_t> strings_;
  /// For each bit of a relation: the strings that each rule that may take it needs.
  std::vector<std::set<std::uint32_t>> needs_;
  std::set<std::string> predicates_;
};

}  // namespace ffddm
