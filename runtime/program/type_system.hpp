// A compiled grammar's types: by name, and as they are read off a term, which is the other way
// round from the encoding in program.hpp.
#pragma once

#include <tsl/robin_map.h>

#include <tsl/robin_set.h>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "runtime/program/program.hpp"
#include "runtime/terms/domains.hpp"
#include "runtime/terms/sorts.hpp"

namespace ffddm {

/// The features of the built-in list, which need not be symbols of the grammar.
inline constexpr SymbolId kFirstFeature{UINT32_MAX - 2};
inline constexpr SymbolId kRestFeature{UINT32_MAX - 1};

/// Tells a heap of the program's hierarchies.
void add_sorts(const Program& program, Sorts& sorts);

class TypeSystem {
 public:
  /// In order of id.
  using Set = std::vector<TypeId>;

  /// The program outlives this, which is for one thread.
  explicit TypeSystem(const Program& program);

  [[nodiscard]] const Program& program() const { return program_; }
  [[nodiscard]] const Type& operator[](TypeId type) const { return program_.types[type]; }
  [[nodiscard]] std::string_view name(TypeId type) const {
    return program_.name((*this)[type].name);
  }
  [[nodiscard]] std::optional<TypeId> find(std::string_view name) const;
  [[nodiscard]] const std::vector<std::string_view>& names() const { return catalogue().names; }

  [[nodiscard]] bool is_feature(std::string_view name) const {
    return catalogue().holders.contains(name);
  }
  [[nodiscard]] const std::vector<std::string_view>& features() const {
    return catalogue().features;
  }
  /// Which argument of the type's functor holds a feature that it has, and the other way round.
  [[nodiscard]] std::uint32_t argument_of(TypeId type, std::string_view feature) const;
  [[nodiscard]] std::optional<std::string_view> feature_at(TypeId type,
                                                           std::uint32_t argument) const;

  /// The type itself and all that inherit from it.
  [[nodiscard]] Set subtypes(TypeId type) const;
  /// The same as an atom or domain cell.
  Cell sort_of(TypeId type, Domains& domains) const;
  /// A type of the set whose subtypes are just that set.
  [[nodiscard]] std::optional<TypeId> top_of(const Set& types) const;
  /// All the types whose values are structures.
  [[nodiscard]] const Set& structures() const { return catalogue().structures; }
  [[nodiscard]] Set with_functor(FunctorId functor) const;
  /// Those of the types that have all the features.
  [[nodiscard]] Set with_features(Set types, std::span<const std::string_view> features) const;
  /// Whether FF-DDM takes the type's bare name for something other than just that atom.
  [[nodiscard]] bool is_more_than_atom(TypeId type) const;

  [[nodiscard]] bool is_sorted(Term structure) const {
    return program_.functors[structure.functor()].sorted != 0;
  }

  /// Which argument is the first that can hold a feature.
  [[nodiscard]] std::uint32_t first_slot(FunctorId functor) const {
    return marked_.contains(functor) ? kMarkArgument + 1 : program_.functors[functor].sorted;
  }
  /// The functor of a list's cells; kNo if they may have several types.
  [[nodiscard]] FunctorId list_functor() const { return list_functor_; }
  /// The built-in list's cell, or that of a grammar's one type with just first and rest.
  [[nodiscard]] bool is_list_cell(Term term) const {
    return term.is_structure() &&
           (term.functor() == kListFunctor || term.functor() == list_functor_);
  }

  /// The features of the type with this atom cell; none if it is no type.
  [[nodiscard]] std::span<const Slot> slots_of(Cell atom) const;

  /// kNo if the atom is no type with features, relatives or a functor.
  [[nodiscard]] TypeId type_of(Cell atom) const;
  /// An atom or domain cell for the types that a structure may have; kUnbound if it has no type.
  [[nodiscard]] Cell types_of(Term structure) const;

  /// The atoms of an atom or domain cell that are not subtypes of others in it, by name.
  [[nodiscard]] std::vector<Cell> most_general(Cell cell, const Domains& domains) const;

  /// The most general subtypes of its atoms that it lacks, by name. A difference leaves such gaps.
  [[nodiscard]] std::vector<Cell> gaps_in(Cell cell, const Domains& domains) const;

  /// The atoms of `cell` that are `type` or a subtype of it.
  Cell below(Cell type, Cell cell, Domains& domains) const;

 private:
  /// What parsing never asks for. It is made at the first need.
  struct Catalogue {
    std::vector<std::string_view> names;
    std::vector<std::string_view> features;
    tsl::robin_map<std::string_view, TypeId> by_name;
    tsl::robin_map<std::string_view, Set> holders;
    tsl::robin_map<FunctorId, Set> by_functor;
    Set structures;
  };

  /// What has been worked out about one large set of types.
  struct Outline {
    std::optional<std::vector<Cell>> most_general;
    std::optional<std::vector<Cell>> gaps;
  };

  [[nodiscard]] const Catalogue& catalogue() const;
  [[nodiscard]] const Set& children_of(TypeId type) const;
  /// A blank one for a small set. It lasts until the next call.
  Outline& outline_of(std::span<const Cell> atoms) const;
  template <typename Test>
  bool has_parent(Cell atom, Test test) const;

  const Program& program_;
  tsl::robin_map<Cell, TypeId> by_atom_;
  std::vector<Cell> by_functor_;
  tsl::robin_set<FunctorId> marked_;
  FunctorId list_functor_ = kListFunctor;
  mutable std::optional<Catalogue> catalogue_;
  mutable std::vector<Set> children_;
  mutable BlockTable large_sets_;
  /// The blank one, and then one for each large set.
  mutable std::vector<Outline> outlines_;
};

}  // namespace ffddm
