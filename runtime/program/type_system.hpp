// Reads a term's types off it: the other way round from the encoding in program.hpp.
#pragma once

#include <tsl/robin_map.h>

#include <span>
#include <vector>

#include "runtime/program/program.hpp"
#include "runtime/terms/domains.hpp"

namespace ffddm {

class TypeSystem {
 public:
  explicit TypeSystem(const Program& program);

  [[nodiscard]] bool is_sorted(Term structure) const {
    return program_.functors[structure.functor()].sorted != 0;
  }

  /// The built-in list's cell, or that of a grammar's one type with just first and rest.
  [[nodiscard]] bool is_list_cell(Term term) const {
    return term.is_structure() && (term.functor() == kListFunctor || term.functor() == own_list_);
  }

  /// The features of the type with this atom cell; none if it is no type.
  [[nodiscard]] std::span<const Slot> slots_of(Cell atom) const;

  /// An atom or domain cell for the types that a structure may have; kUnbound if it has no type.
  [[nodiscard]] Cell types_of(Term structure) const;

  /// The atoms of an atom or domain cell that are not subtypes of others in it, by name.
  [[nodiscard]] std::vector<Cell> most_general(Cell cell, const Domains& domains) const;

  /// The atoms of `cell` that are `type` or a subtype of it.
  Cell below(Cell type, Cell cell, Domains& domains) const;

 private:
  [[nodiscard]] std::vector<Cell> parents_of(Cell atom) const;

  const Program& program_;
  tsl::robin_map<Cell, TypeId> by_atom_;
  std::vector<Cell> by_functor_;
  FunctorId own_list_ = kNo<FunctorId>;
};

}  // namespace ffddm
