// The clauses made so far: gives predicates their names, and remembers where each clause came from.
#pragma once

#include <tsl/robin_map.h>

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "runtime/program/program_builder.hpp"
#include "runtime/terms/block_table.hpp"
#include "src/compile/translate/translate.hpp"

namespace ffddm::translate {

using syntax::NameId;

/// Either one atom, or the unary predicate whose facts are the atoms.
struct AtomSet {
  SymbolId atom = kNo<SymbolId>;
  PredicateId predicate = kNo<PredicateId>;
};

class Database {
 public:
  /// Gives each macro its predicate at once, so that it keeps its own name.
  explicit Database(const syntax::Tree& tree);

  [[nodiscard]] const syntax::Tree& tree() const { return tree_; }
  Program& program() { return builder_.program(); }
  Heap& heap() { return builder_.heap(); }
  SymbolId symbol(NameId name);
  SymbolId symbol(std::string_view text) { return builder_.symbol(text); }

  [[nodiscard]] PredicateId macro(NameId name) const { return macros_.at(name); }
  /// `name`, or if that is taken at this arity, `name_1`.
  PredicateId add_named(std::string_view name, std::uint32_t arity);
  /// `stem0`, `stem1` and so on, without the names that have been taken so far.
  PredicateId add_numbered(std::string_view stem, std::uint32_t arity);
  /// Returns its argument.
  PredicateId mark_as_scaffolding(PredicateId predicate);

  /// Empties the heap.
  void add_clause(PredicateId predicate, std::span<const Address> head,
                  std::span<const Address> body, const syntax::Node* origin = nullptr,
                  std::span<const Step> steps = {});

  /// Equal sets share a predicate. Leaves the heap alone.
  AtomSet atom_set(std::span<const SymbolId> atoms);
  /// A term that is one of the set; adds the goal that says so, if one is needed.
  Address add_member(AtomSet set, Addresses& goals);

  Translation finish() &&;

 private:
  const syntax::Tree& tree_;
  ProgramBuilder builder_;
  /// By name.
  std::vector<SymbolId> symbols_;
  tsl::robin_map<NameId, PredicateId> macros_;

  /// The names, with their arities, of all but the numbered predicates.
  std::multimap<std::string, std::uint32_t, std::less<>> taken_;
  std::map<std::string, std::uint32_t, std::less<>> next_numbers_;

  BlockTable atom_sets_;
  std::vector<PredicateId> atom_set_predicates_;

  std::vector<PredicateId> scaffolding_;
  std::vector<std::pair<PredicateId, Origin>> origins_;
  Table<Step> steps_;
};

}  // namespace ffddm::translate
