// The clauses that a solver works with: a grammar's own, and those of the predicates it derives.
#pragma once

#include <tsl/robin_map.h>

#include <cstddef>
#include <deque>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "runtime/program/program.hpp"
#include "runtime/solver/concatenation.hpp"
#include "runtime/terms/block_table.hpp"
#include "runtime/terms/heap.hpp"

namespace ffddm {

struct Definition {
  std::vector<Block> clauses;
  /// Unfolding it may never end: it calls itself, or calls something that does.
  bool recursive = false;
  /// Its clauses may hide values in opaque terms, so two goals that look alike need not be the
  /// same.
  bool hides_values = false;
  /// It has one argument and its clauses are atom facts: the domain that stands for it.
  std::optional<Cell> domain;
  std::optional<Concatenation> concatenation;
  /// It was made by normalization, so a goal on distinct variables with these cells has a solution.
  std::optional<std::vector<Cell>> normal_arguments;
  /// For a derived recursive predicate, the grammar's predicate that it came from.
  PredicateId origin = kNo<PredicateId>;
  /// Its goals are never unfolded: they wait for their arguments, and hold until then. So that all
  /// else sees them allow any value, `clauses` is one fact of distinct variables.
  bool waits = false;
  /// For a difference: what its arguments must never become.
  std::vector<Block> forbidden;
  /// For a watch (see type_constraints.hpp): the sort that it waits to see narrowed.
  Cell watched_sort = kUnbound;
  /// If folding made it: its arguments, and the constraint that it stands for.
  Block folded;
};

/// In the place of a macro's name, where recursion comes of a type's constraint on its own values.
inline constexpr std::string_view kTypeConstraint = "(type constraint)";

class Database {
 public:
  Database(const Program& program, Domains& domains)
      : program_(program), domains_(domains), first_derived_(program.predicates.size()) {}

  /// The reference stays valid.
  const Definition& operator[](PredicateId predicate) {
    return is_derived(predicate) ? derived(predicate) : given(predicate);
  }

  [[nodiscard]] const Program& program() const { return program_; }
  [[nodiscard]] bool is_derived(PredicateId predicate) const {
    return raw(predicate) >= first_derived_;
  }

  /// Whether a goal is on distinct variables that its predicate is known to be normal for.
  bool is_normal(const Heap& heap, Address goal);

  /// The normal predicate with these clauses, in whatever order. It is made if it is new.
  PredicateId intern(std::span<const BlockCells> clauses, std::vector<Cell> arguments);

  /// A new predicate, to be filled in through `derived`.
  PredicateId add();
  /// Makes a predicate of this arity one that waits.
  void make_waiting(Definition& definition, std::uint32_t arity);
  Definition& derived(PredicateId predicate) { return *derived_[raw(predicate) - first_derived_]; }

  /// Gives one of the grammar's predicates other clauses with the same meaning.
  void replace(PredicateId predicate, std::span<const BlockCells> clauses);

  /// A lasting copy. Equal blocks get the same one.
  Block keep(Block block);

  /// The macro whose recursion a recursive predicate runs into, or kTypeConstraint.
  std::string_view recursive_macro(PredicateId predicate);

  [[nodiscard]] std::size_t bytes() const;

 private:
  Definition& given(PredicateId predicate);
  bool reaches_recursion(PredicateId start);
  void classify(PredicateId predicate, Definition& definition);
  void find_domain(Definition& definition);

  const Program& program_;
  Domains& domains_;
  std::uint32_t first_derived_;

  std::deque<Definition> given_;
  tsl::robin_map<PredicateId, Definition*> given_by_id_;
  tsl::robin_map<PredicateId, bool> recursive_;

  std::vector<std::unique_ptr<Definition>> derived_;
  BlockTable blocks_;
  /// The sorted numbers of a predicate's clauses, and the predicate for each such run.
  BlockTable clause_sets_;
  std::vector<PredicateId> interned_;
  CellNotes seen_;
};

}  // namespace ffddm
