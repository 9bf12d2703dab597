// The Program that the solver works on: a copy of the grammar, which grows by what the console's
// clauses name and define.
//
// A record is a structure with an argument for every label in use, so the plain unifier treats it
// as open: a label that it does not mention is a variable. One more argument, its *identity*,
// stands for the labels that nothing has mentioned yet. Records that share it are the same record.
//
//   with the labels l, m and n     {l/a, m/X}  is  record(a, X, _, _)
#pragma once

#include <tsl/robin_map.h>

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "runtime/program/program.hpp"
#include "runtime/program/type_system.hpp"
#include "runtime/terms/heap.hpp"

namespace ffddm::query {

class Image {
 public:
  /// The grammar outlives this. Its symbols, functors and predicates keep their ids.
  Image(const Program& grammar, std::vector<std::string> labels);

  [[nodiscard]] const Program& program() const { return program_; }
  [[nodiscard]] const TypeSystem& types() const { return types_; }

  /// Both throw LimitError when there are too many.
  Cell atom(std::string_view name);
  FunctorId functor(std::string_view name, std::size_t arity);

  [[nodiscard]] bool has_atom(const std::string& name) const { return symbols_.contains(name); }

  /// These last until the next atom or functor is made.
  [[nodiscard]] std::string_view atom_name(Cell atom) const {
    return program_.name(symbol_of(atom));
  }
  [[nodiscard]] std::string_view name(FunctorId id) const {
    return program_.name(program_.functors[id].name);
  }
  [[nodiscard]] std::string_view name(PredicateId id) const {
    return program_.name(program_.predicates[id].name);
  }

  /// No solver may be at work while predicates or clauses are added.
  PredicateId add_predicate(std::string_view name, std::size_t arity);
  void add_clause(PredicateId predicate, Block clause);
  /// Puts the clauses in place. Their predicates then take no more.
  void commit();
  /// A unary predicate whose facts are these atoms.
  PredicateId atom_set(std::vector<Cell> atoms);

  [[nodiscard]] const std::vector<std::string>& labels() const { return labels_; }
  [[nodiscard]] std::uint32_t slot_of(const std::string& label) const { return slots_.at(label); }
  [[nodiscard]] bool is_record(Term term) const {
    return term.is_structure() && term.functor() == record_;
  }
  [[nodiscard]] std::uint32_t identity_slot() const {
    return static_cast<std::uint32_t>(labels_.size());
  }
  /// An atom for the slots of a record that nothing will look at.
  [[nodiscard]] Cell filler() const { return filler_; }
  /// A new record with `cell` in every slot, which follow its address.
  Address add_record(Heap& heap, Cell cell = kUnbound) const;

  /// The grammar's own, if it has just one kind of list cell.
  [[nodiscard]] FunctorId list_functor() const {
    return types_.list_functor() == kNo<FunctorId> ? kListFunctor : types_.list_functor();
  }
  [[nodiscard]] bool is_list_cell(Term term) const {
    return term.is_structure() && term.functor() == list_functor();
  }

 private:
  SymbolId add_symbol(std::string_view name);
  FunctorId add_functor(SymbolId name, std::size_t arity);

  Program program_;
  TypeSystem types_;
  std::size_t max_symbols_;
  tsl::robin_map<std::string, SymbolId> symbols_;
  std::map<std::pair<SymbolId, std::size_t>, FunctorId> functors_;
  std::map<std::vector<Cell>, PredicateId> atom_sets_;
  std::vector<std::pair<PredicateId, Range>> pending_;

  std::vector<std::string> labels_;
  tsl::robin_map<std::string, std::uint32_t> slots_;
  FunctorId record_;
  Cell filler_;
};

/// Points a slot of a structure that was just made at a value.
inline void fill_slot(Heap& heap, Address structure, std::uint32_t slot, Address value) {
  heap.overwrite(structure + 1 + slot, link_cell(structure + 1 + slot, value));
}

}  // namespace ffddm::query
