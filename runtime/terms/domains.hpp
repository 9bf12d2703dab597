// Sets of atoms. A disjunction over atoms is a variable with such a set, so it needs no search:
// unifying two of them is an intersection, and each intersection is computed once.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "runtime/terms/block_table.hpp"
#include "runtime/terms/pair_map.hpp"

namespace ffddm {

class Domains {
 public:
  /// Before it has any domain: takes over those of another, under the same numbers. That one never
  /// changes again, has no base itself, and outlives this.
  void start_from(const Domains& base) {
    base_ = &base;
    first_own_ = base.sets_.size();
  }

  /// The cell for "one of these atom cells": the atom itself if there is just one, else a domain.
  /// There must be at least one. They are reordered.
  Cell one_of(std::span<Cell> atoms);

  /// The atom cells of a domain cell, in order of symbol.
  [[nodiscard]] std::span<const Cell> atoms(Cell domain) const {
    const std::uint32_t id = raw(domain_of(domain));
    return id < first_own_ ? base_->sets_[id] : sets_[id - first_own_];
  }

  [[nodiscard]] bool contains(Cell domain, Cell atom) const;

  /// The cell that two cells unify to, if they do. Neither is a link. Two headers meet only if they
  /// are alike, and their arguments are then the caller's to unify.
  std::optional<Cell> meet(Cell left, Cell right);

  /// The atoms of a domain without those of an atom or domain cell, if any are left.
  std::optional<Cell> without(Cell domain, Cell other);

  /// Adds to `out` the atoms that an atom or domain cell stands for.
  void append_atoms(Cell cell, std::vector<Cell>& out) const;

  [[nodiscard]] std::size_t bytes() const { return sets_.bytes() + footprint(meets_); }

 private:
  /// For two domains.
  std::optional<Cell> intersect(Cell left, Cell right);

  const Domains* base_ = nullptr;
  std::uint32_t first_own_ = 0;
  BlockTable sets_;
  PairMap<std::optional<Cell>> meets_;
};

}  // namespace ffddm
