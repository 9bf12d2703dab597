// Infers types for structures that have none. Any two that can ever be unified must have one type,
// with the features of both; all others are kept apart, so that terms stay narrow.
//
//   before   <NP head agr> = <VP agr>    <head agr num> = sg    <agr per> = 3    <head form> = fin
//   after    (deftype sign head agr)  (deftype head agr form)  (deftype agr num per)
//
// This is unification once more, of all the grammar at once and with the atoms left out. A *place*
// stands for all the values that have met so far. Every word and phrase is in the same place.
#pragma once

#include <tsl/robin_map.h>
#include <tsl/robin_set.h>

#include <cstddef>
#include <span>
#include <vector>

#include "src/readers/patr/grammar.hpp"
#include "src/readers/untyped/feature_graph.hpp"

namespace ffddm::patr {

class InferredTypes {
 public:
  using PlaceId = untyped::NodeId;

  struct Type {
    /// The first feature that leads to it; kNo for the type of words and phrases.
    NameId namesake;
    Location at;
    std::vector<NameId> features;
  };

  explicit InferredTypes(std::span<const Form> forms);

  [[nodiscard]] const std::vector<Type>& all() const { return types_; }
  /// Whether more than one type has it, so that a path through it must say which is meant.
  [[nodiscard]] bool is_shared(NameId feature) const { return holders_.at(feature).size() > 1; }

  /// The place of the variables of one of the forms.
  [[nodiscard]] PlaceId place_of(const Form& form) const;
  [[nodiscard]] PlaceId follow(PlaceId place, NameId feature) const {
    return places_.follow(place, feature);
  }
  /// Its index in `all`, for a place that has features.
  [[nodiscard]] std::size_t type_of(PlaceId place) const { return places_[place].type; }

 private:
  static constexpr std::size_t kNoType = SIZE_MAX;

  struct Place {
    Location at;
    std::size_t type;
  };

  using Roots = tsl::robin_map<NameId, PlaceId>;

  PlaceId make(Location where) { return places_.add({where, kNoType}); }
  void merge(PlaceId left, PlaceId right);
  PlaceId reach(const Form& form, const Path& path, Roots& references, Location where);
  void add_conditions(const Form& form);
  void add_closings(const Form& form);
  void add_test(const Test& test, PlaceId place);
  /// Returns whether any two places were merged.
  bool add_shortcuts(const Form& form);
  void assign_types();
  std::size_t type_for(const std::vector<untyped::Arc>& arcs, NameId namesake, Location at);

  untyped::FeatureGraph<Place> places_;
  /// What each macro of one variable describes. Other variables are words or phrases.
  Roots templates_;
  tsl::robin_set<NameId> called_;
  std::vector<Type> types_;
  tsl::robin_map<NameId, std::vector<std::size_t>> holders_;
};

}  // namespace ffddm::patr
