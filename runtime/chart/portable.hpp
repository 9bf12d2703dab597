// Blocks in a form that does not depend on the solver that made them.
//
// A solver numbers its domains, paths and derived predicates as it meets them. In a *portable*
// block each such number is that of a *part*, a run of cells in a table beside the block:
//
//   domain     its atoms
//   path       where it starts, and its features
//   clause     a portable block
//   predicate  the parts for its normal arguments, as a fact, and for its clauses
//
// Equal things are the same part, and a part comes after those that it refers to.
#pragma once

#include <tsl/robin_map.h>

#include <cstdint>
#include <functional>
#include <optional>
#include <span>

#include "runtime/chart/reach.hpp"
#include "runtime/lcgr/index/run_table.hpp"
#include "runtime/solver/solver.hpp"

namespace ffddm {

class Exporter {
 public:
  /// The number of the part with these cells and this label, if there can be one.
  using Numbering =
      std::function<std::optional<std::uint32_t>(std::span<const Cell>, std::uint32_t)>;

  Exporter(Solver& solver, const Reach& reach, Numbering numbering);

  /// Empty if a part has no number, or if the block has goals that folding or a watch made.
  BlockCells portable(Block block) { return portable(block, 0); }

  [[nodiscard]] std::size_t bytes() const { return footprint(cells_) + footprint(predicates_); }

 private:
  /// kUnbound if there is no such part.
  struct Exported {
    Cell cell = kUnbound;
    /// How many predicates lie within one another in it.
    std::uint32_t height = 0;
  };

  BlockCells portable(Block block, std::uint32_t depth);
  /// For a domain or a path; kUnbound if there is no such part.
  Cell portable(Cell cell);
  Exported portable(PredicateId predicate, std::uint32_t depth);
  Cell add_domain(Cell domain);
  Cell add_path(PathId path);
  Exported add_predicate(const Definition& definition, std::uint32_t depth);

  Database& database_;
  const Domains& domains_;
  const Reach& reach_;
  Numbering numbering_;
  tsl::robin_map<Cell, Cell, PairHash> cells_;
  tsl::robin_map<PredicateId, Exported> predicates_;
};

class Importer {
 public:
  Importer(Solver& solver, Reach& reach, const RunTable& parts);

  /// Throws InputError unless the cells are a portable block with so many roots.
  BlockCells local(std::span<const Cell> portable, std::uint32_t roots) {
    return local(portable, roots, 0);
  }

  /// Whether a portable block leaves out a value at a path that is kept by now.
  bool lacks_kept_value(std::span<const Cell> portable) { return lacks_kept_value(portable, 0); }

  /// Throws InputError unless this holds.
  void require(bool holds) const;

  [[nodiscard]] std::size_t bytes() const { return footprint(cells_) + footprint(predicates_); }

 private:
  BlockCells local(std::span<const Cell> portable, std::uint32_t roots, std::uint32_t depth);
  /// For an atom or a domain.
  Cell local(Cell cell);
  PredicateId local(PredicateId predicate, std::uint32_t depth);
  Cell add_domain(std::span<const Cell> part);
  Cell add_path(std::span<const Cell> part);
  PredicateId add_predicate(std::span<const Cell> part, std::uint32_t depth);
  [[nodiscard]] std::span<const Cell> part_of(PredicateId predicate, std::uint32_t depth) const;
  bool lacks_kept_value(std::span<const Cell> portable, std::uint32_t depth);
  bool lacks_kept_value(PredicateId predicate, std::uint32_t depth);

  Database& database_;
  Domains& domains_;
  Reach& reach_;
  const RunTable& parts_;
  std::uint32_t symbols_;
  tsl::robin_map<Cell, Cell, PairHash> cells_;
  tsl::robin_map<PredicateId, PredicateId> predicates_;
  tsl::robin_map<PredicateId, bool> lacking_;
};

}  // namespace ffddm
