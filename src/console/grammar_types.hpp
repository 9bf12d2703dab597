// A grammar's types by name, so that its structures can be written as records.
#pragma once

#include <tsl/robin_map.h>

#include <algorithm>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "runtime/program/program.hpp"

namespace ffddm::query {

class GrammarTypes {
 public:
  /// In order of id.
  using Set = std::vector<TypeId>;

  /// The program outlives this.
  explicit GrammarTypes(const Program& grammar);

  [[nodiscard]] const Type& operator[](TypeId type) const { return grammar_.types[type]; }
  [[nodiscard]] std::string_view name(TypeId type) const {
    return grammar_.name(grammar_.types[type].name);
  }
  [[nodiscard]] std::optional<TypeId> find(std::string_view name) const;
  [[nodiscard]] std::vector<std::string_view> names() const;

  [[nodiscard]] bool is_feature(std::string_view name) const { return holders_.contains(name); }
  [[nodiscard]] std::vector<std::string_view> features() const;

  /// The type and its subtypes.
  [[nodiscard]] Set below(TypeId type) const;
  /// Those of the types that have all the features.
  [[nodiscard]] Set with_features(Set types, std::span<const std::string_view> features) const;
  /// All the types whose values are structures.
  [[nodiscard]] const Set& structures() const { return structures_; }
  [[nodiscard]] const Set& with_functor(FunctorId functor) const {
    return by_functor_[std::min<std::size_t>(raw(functor), by_functor_.size() - 1)];
  }
  /// A type of the set that all the others are below.
  [[nodiscard]] std::optional<TypeId> top_of(const Set& types) const;

  /// Which argument of the type's functor holds a feature that it has, and the other way round.
  [[nodiscard]] std::uint32_t argument_of(TypeId type, std::string_view feature) const;
  [[nodiscard]] std::optional<std::string_view> feature_at(TypeId type,
                                                           std::uint32_t argument) const;

  /// Whether FF-DDM takes the type's bare name for something other than just that atom.
  [[nodiscard]] bool is_more_than_atom(TypeId type) const;

  /// Whether these are features of the built-in list, with a grammar that uses that.
  [[nodiscard]] bool make_list_cell(std::span<const std::string_view> labels) const;

  /// The functor of a list's cells; kNo if they may have several types.
  [[nodiscard]] FunctorId list_functor() const { return list_functor_; }

 private:
  const Program& grammar_;
  tsl::robin_map<std::string_view, TypeId> by_name_;
  tsl::robin_map<std::string_view, Set> holders_;
  std::vector<Set> children_;
  Set structures_;
  /// The last is empty, and stands for the functors that the grammar does not have.
  std::vector<Set> by_functor_;
  FunctorId list_functor_ = kListFunctor;
};

}  // namespace ffddm::query
