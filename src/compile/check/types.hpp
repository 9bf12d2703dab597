// The declared types: who inherits from whom, and which types have each feature.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "runtime/program/program.hpp"
#include "src/syntax/tree.hpp"

namespace ffddm::check {

using syntax::NameId;

enum class FamilyId : std::uint32_t {};

/// In increasing order.
using TypeSet = std::vector<TypeId>;

TypeSet intersection(const TypeSet& left, const TypeSet& right);

struct DeclaredType {
  const syntax::Node* form;
  std::vector<TypeId> parents;
  std::vector<TypeId> children;
  /// Inherited ones first.
  std::vector<NameId> features;
  FamilyId family = kNo<FamilyId>;
  /// Its own `defconstraint` forms.
  std::vector<const syntax::Node*> constraints;
};

/// The types that `:isa` connects. A type outside any hierarchy is a family of its own.
struct Family {
  TypeSet members;
  bool has_features = false;
  /// Some `defconstraint` names one of its types.
  bool has_constraints = false;
  /// One of its declarations has an error, so a member may lack features that it was meant to have.
  bool is_faulty = false;

  /// Whether its values are structures, rather than atoms.
  [[nodiscard]] bool has_functor() const { return has_features || has_constraints; }
};

/// Types are numbered in the order of their declarations.
class Types {
 public:
  /// Reports what is wrong with the `deftype` forms, and makes the best of the rest.
  Types(const syntax::Tree& tree, syntax::Report& report);

  [[nodiscard]] std::span<const DeclaredType> all() const { return types_; }
  [[nodiscard]] std::span<const Family> families() const { return families_; }
  const DeclaredType& operator[](TypeId type) const { return types_[raw(type)]; }
  [[nodiscard]] const Family& family_of(TypeId type) const {
    return families_[raw((*this)[type].family)];
  }

  /// kNo if there is no such type.
  [[nodiscard]] TypeId find(NameId name) const;
  [[nodiscard]] std::span<const NameId> names() const { return names_; }

  /// In the order in which the types first have them.
  [[nodiscard]] std::span<const NameId> features() const { return features_; }
  /// The types that have a feature; none if it is undeclared.
  [[nodiscard]] const TypeSet& holders(NameId feature) const;
  [[nodiscard]] bool has(TypeId type, NameId feature) const;

  /// The type itself and all that inherit from it. Worked out when first asked for.
  const TypeSet& subtypes(TypeId type);

 private:
  class Builder;

  std::vector<DeclaredType> types_;
  std::vector<Family> families_;
  std::vector<NameId> names_;
  tsl::robin_map<NameId, TypeId> by_name_;
  std::vector<NameId> features_;
  tsl::robin_map<NameId, TypeSet> holders_;
  TypeSet none_;
  std::vector<TypeSet> subtypes_;
  std::size_t stored_ = 0;
};

}  // namespace ffddm::check
