// Puts a Program together: interns its symbols, and takes its clauses in any order.
#pragma once

#include <tsl/robin_map.h>

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "runtime/program/program.hpp"
#include "runtime/terms/heap.hpp"
#include "runtime/terms/packer.hpp"

namespace ffddm {

/// For a clause whose cells are in the program. Those of one predicate must come in a row.
void append_clause(Program& program, PredicateId predicate, Range cells);

class ProgramBuilder {
 public:
  ProgramBuilder();

  /// Starts with the symbols, types, spellings and inputs of `other`, under the same ids.
  static ProgramBuilder with_types_of(const Program& other);

  SymbolId symbol(std::string_view text);

  /// For adding functors, types, rules and entries. Its clauses are in place only after `finish`.
  Program& program() { return program_; }

  PredicateId add_predicate(SymbolId name, std::uint32_t arity);

  /// Where a clause's terms are built. `add_clause` empties it.
  Heap& heap() { return heap_; }
  void add_clause(PredicateId predicate, std::span<const Address> head,
                  std::span<const Address> body);
  void add_clause(PredicateId predicate, Block clause);

  /// Groups the clauses by predicate. Those of one predicate stay in the order they came in.
  Program finish() &&;

 private:
  struct PendingClause {
    PredicateId predicate;
    Range cells;
  };

  /// The symbol already spelt so, or else `fresh`, which is remembered for that spelling.
  SymbolId find_or_note(std::string_view text, SymbolId fresh);

  Program program_;
  /// By the hash of the spelling; a collision moves on to the next number.
  tsl::robin_map<std::uint64_t, SymbolId> symbols_;
  std::vector<PendingClause> clauses_;
  Heap heap_;
  Packer packer_;
};

}  // namespace ffddm
