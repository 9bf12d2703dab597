// Types as sets. A value has exactly one type, and what is known about it is the set of types
// that it may still have. Naming a type, following a feature and unifying all intersect sets.
#pragma once

#include <cstdint>
#include <vector>

#include "tests/random/model.hpp"

namespace oracle {

/// One bit for each TypeId.
using TypeSet = std::uint64_t;

/// Its last bit stands for the endless atoms that the grammar does not name.
inline constexpr TypeSet kAnything = ~TypeSet{0};
inline constexpr std::size_t kMaxTypes = 63;
inline constexpr std::size_t kMaxFeatures = 16;
inline constexpr TypeSet kUnnamed = TypeSet{1} << kMaxTypes;

constexpr TypeSet only(TypeId type) { return TypeSet{1} << type; }
constexpr bool within(TypeSet part, TypeSet whole) { return (part & ~whole) == 0; }
/// Nothing is known of such a value, except perhaps what it is not.
constexpr bool is_variable(TypeSet types) { return within(kUnnamed, types); }

class Hierarchy {
 public:
  explicit Hierarchy(const Model& model);

  /// The type and its subtypes.
  [[nodiscard]] TypeSet below(TypeId type) const { return below_[type]; }
  [[nodiscard]] TypeSet having(FeatureId feature) const { return having_[feature]; }
  /// What `(list _ | _)` can be: the grammar's own types with `first` and `rest`, if it has any.
  [[nodiscard]] TypeSet cells() const { return having_[kFirst] & having_[kRest]; }
  /// The types with a constraint that every one of these has to meet.
  [[nodiscard]] TypeSet constraining(TypeSet types) const;
  /// The members that are below no other member.
  [[nodiscard]] std::vector<TypeId> maximal(TypeSet types) const;
  /// No type has a subtype.
  [[nodiscard]] bool flat() const { return flat_; }

 private:
  std::vector<TypeSet> below_;
  std::vector<TypeSet> having_;
  std::vector<TypeId> constrained_;
  bool flat_ = true;
};

}  // namespace oracle
