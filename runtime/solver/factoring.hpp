// Turns the clauses that normalization found into its answer. Whatever all of them agree on is
// taken out of the disjunction, and the new predicate keeps only the arguments on which they
// differ.
//
//   before   c(sign(v, agr(sing, 1st), _)).  c(sign(v, agr(sing, 2nd), _)).  c(sign(v, agr(pl, _),
//   _)). after    sign(v, agr(N, P), _) with N one of {sing pl} and d(N, P), where
//            d(sing, {1st 2nd}).  d(pl, _).
//
// So two disjunctions on different features of one structure share no variable and are never
// multiplied out, the quick check sees all that is certain, and equal constraints tend to come out
// as equal blocks.
#pragma once

#include <functional>
#include <utility>
#include <vector>

#include "runtime/solver/database.hpp"
#include "runtime/terms/heap.hpp"
#include "runtime/terms/packer.hpp"

namespace ffddm {

/// What a solver's results must preserve.
enum class Preserve {
  /// The values that satisfy a constraint. An alternative that another includes may be dropped.
  values,
  /// Every distinct reading too.
  readings,
};

class Factoring {
 public:
  /// Satisfiable clauses of one arity, with normal bodies.
  using Rows = std::vector<BlockCells>;
  /// One for each argument.
  using Flags = absl::InlinedVector<bool, 64>;

  /// `reserve` is told how many bytes a large disjunction is about to take, and may throw.
  Factoring(Heap& heap, Packer& packer, Database& database, Preserve preserve,
            std::function<void(std::size_t)> reserve = {})
      : heap_(heap),
        packer_(packer),
        database_(database),
        preserve_(preserve),
        reserve_(std::move(reserve)) {}

  /// A block that means the same as the rows' disjunction. Empty if there are no rows.
  BlockCells disjoin(Rows rows);

 private:
  /// The variables on which rows differ, and the rows over just those.
  struct Differences {
    Addresses columns;
    Rows rows;
  };

  void reserve(std::size_t rows, std::size_t cells) const;
  void drop_redundant(Rows& rows);
  Differences generalize(const Rows& rows, const Addresses& head);
  bool generalize_place(std::size_t at, std::size_t rows);
  Cell column_cell(std::span<const Address> values);
  void drop_idle_columns(Differences& differences);
  bool flatten(Rows& rows);
  bool merge_atoms(Rows& rows, std::uint32_t column);
  BlockCells keep_columns(Block row, const Flags& kept);
  void constrain(const Addresses& columns, Rows rows, Addresses& goals);

  Heap& heap_;
  Packer& packer_;
  Database& database_;
  Preserve preserve_;
  std::function<void(std::size_t)> reserve_;

  /// While generalizing: each place in the general term, followed by what each row has there.
  std::vector<Address> places_;
  std::vector<Address> first_places_;
  BlockTable seen_;
  std::vector<Cell> cells_;
};

}  // namespace ffddm
