// Types as terms, and features as predicates (see also runtime/program/program.hpp).
//
//   before   (deftype agr num per)
//   after    num(agr(X, _), X).   per(agr(_, X), X).
//
//   before   (deftype head)  (deftype noun :isa head case)  (deftype verb :isa head form)
//            (deftype aux :isa verb)
//   after    case(head(noun, X), X).   form(head(T, X), X) :- one_of0(T).
//            one_of0(verb).   one_of0(aux).
#pragma once

#include <tsl/robin_map.h>

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "src/compile/check/check.hpp"
#include "src/compile/translate/closing_writer.hpp"
#include "src/compile/translate/database.hpp"

namespace ffddm::translate {

struct FeatureValue {
  NameId feature;
  Address value;
};

/// Terms are built on the database's heap, and the goals that they need are added to `goals`.
class TypeTerms {
 public:
  /// Adds the functors and the types, `eq`, and the feature predicates with their clauses.
  TypeTerms(check::Declarations& declarations, HiddenFeatures hidden, Database& database);

  [[nodiscard]] PredicateId equality() const { return equality_; }
  [[nodiscard]] PredicateId feature(NameId name) const { return features_.at(name); }

  /// A value of this type or of a subtype, with these features.
  Address add_typed(TypeId type, std::span<const FeatureValue> values, Addresses& goals);
  /// A value of any type that has these features.
  Address add_untyped(std::span<const FeatureValue> values, Addresses& goals);
  /// A value of one of these types, which are of one family.
  Address add_one_of(const check::TypeSet& types, Addresses& goals);
  Address add_list_cell(Address first, Address rest, Addresses& goals);
  /// Holds of a built-in list and the same list in the grammar's own cells; kNo if it has none.
  /// Empties the heap.
  PredicateId list_copier();

 private:
  struct Layout {
    /// kNo if the family's values are atoms.
    FunctorId functor = kNo<FunctorId>;
    /// The first argument that can hold a feature.
    std::uint32_t first_slot = 0;
    tsl::robin_map<NameId, std::uint32_t> arguments;
    /// For the features that have one, the argument that says that they have been mentioned.
    tsl::robin_map<NameId, std::uint32_t> mentions;
    /// The argument that is a structure's identity, and the types that have it.
    std::uint32_t identity = 0;
    check::TypeSet with_identity;
  };
  /// Some types of one family, and how many arguments their features reach to.
  struct Sort {
    AtomSet names;
    std::uint32_t arity;
  };
  struct Holders {
    NameId feature;
    check::TypeSet types;
  };

  void add_predicates();
  [[nodiscard]] std::vector<Holders> holders_in(const check::Family& family) const;
  void lay_out(const check::Family& family, Layout& layout);
  [[nodiscard]] bool is_among(const std::set<SymbolId>& features, NameId feature) const;
  void add_type(const check::DeclaredType& type);
  void add_list_features();
  Sort sort_of(const check::TypeSet& types);
  Address add_term(TypeId member, Sort sort, std::span<const FeatureValue> values,
                   Addresses& goals);

  check::Types& types_;
  const check::Lists& lists_;
  HiddenFeatures hidden_;
  Database& database_;
  PredicateId equality_{};
  tsl::robin_map<NameId, PredicateId> features_;
  /// By family.
  std::vector<Layout> layouts_;
  /// By type: the names of its subtypes, once they have been needed.
  std::vector<std::optional<Sort>> sorts_;
  /// By type: how many arguments its features reach to.
  std::vector<std::uint32_t> arities_;
  /// The declared list cells, if they are of one family.
  std::optional<Sort> cell_sort_;
  PredicateId list_copier_ = kNo<PredicateId>;
  Addresses arguments_;
};

}  // namespace ffddm::translate
