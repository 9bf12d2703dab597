// Solves rules and entries with all their features, which the chart does not keep, and reads the
// relations off the results.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "runtime/forest/forest.hpp"
#include "runtime/output/mrs/named_terms.hpp"
#include "runtime/program/settings.hpp"
#include "runtime/solver/solver.hpp"

namespace ffddm {

/// A relation's PRED, or else its own type.
struct RelationName {
  /// An atom, a domain or kUnbound.
  Cell sort = kUnbound;
  /// A string's text, or else the most general type's name.
  std::string_view name;
  bool is_text = false;
};

/// The blocks of one of these are of no use to another.
class Meanings {
 public:
  explicit Meanings(const TypeSystem& types);

  Solver& solver() { return solver_; }
  [[nodiscard]] const NamedTerms& terms() const { return terms_; }
  [[nodiscard]] const Settings& settings() const { return settings_; }

  /// In an empty heap: the term of a rule, an entry or a word, and then those of its daughters.
  Addresses begin(Piece source, Addresses& goals);
  /// Makes `idioms.exempt` hold of a term. False if the grammar has no such macro.
  bool add_exemption(Address term, Addresses& goals);
  /// Empty if the goals cannot hold.
  BlockCells solve(std::span<const Address> roots, Addresses& goals);
  /// Whether `idioms.exempt` can hold of a phrase.
  bool is_exempt(Block phrase);

  [[nodiscard]] RelationName name_of(Term relation) const;
  /// A string and a type that are spelt alike are taken for one name.
  bool can_agree(const RelationName& left, const RelationName& right);

 private:
  const TypeSystem& types_;
  Settings settings_;
  Solver solver_;
  NamedTerms terms_;
  PredicateId exempt_;
};

}  // namespace ffddm
