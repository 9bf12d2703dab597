// All that generating from an MRS knows of a grammar, whatever the MRS: the relations that each
// entry and each rule brings, and the trigger rules.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "runtime/idioms/meanings.hpp"
#include "src/analysis/meanings/value_terms.hpp"
#include "src/analysis/realize/entry_index.hpp"
#include "src/analysis/realize/token_patterns.hpp"

namespace ffddm::realize {

class MrsGrammar {
 public:
  /// What is known of a relation before it is unified.
  struct Label {
    /// See `predicate_key`.
    std::string key;
    /// The types that the predicate may be; kUnbound for any, and nothing for a string.
    std::optional<Cell> sort;
  };
  /// A term without a disjunction on its relations.
  struct Solved {
    BlockCells cells;
    std::vector<Label> relations;
  };

  /// The program outlives this. Throws LimitError.
  explicit MrsGrammar(const Program& given);

  const std::vector<Solved>& cases_of(EntryId entry);
  /// `atoms` has the names of the entry's new atoms.
  std::vector<Solved> cases_of(const AddedEntry& entry, const meanings::NewAtoms& atoms);
  [[nodiscard]] std::vector<Term> items_of(Term sign, std::string_view setting) const;
  /// Those of a trigger rule's CONTEXT.
  [[nodiscard]] std::vector<Term> context_of(Term trigger) const;
  [[nodiscard]] Label label_of(Term relation) const;

  /// A view of the grammar's, with the new atoms of the MRS at hand.
  Program program;
  TypeSystem types;
  Meanings solving;
  meanings::ValueTerms values;
  EntryIndex index;
  TokenPatterns tokens;
  /// By rule: the relations that it adds to its daughters', in each of its cases.
  std::vector<std::vector<std::vector<Label>>> rules;
  /// By the label of the entries that they let in, in lower case.
  std::map<std::string, std::vector<BlockCells>> triggers;

 private:
  std::vector<BlockCells> solve(const Addresses& terms, Addresses& goals);
  std::vector<Solved> solve_word(Address term, Addresses& goals);
  std::vector<Label> added_by(Block rule);
  void close_relations(Address daughter);
  void read_triggers();

  std::map<EntryId, std::vector<Solved>> entries_;
};

/// Where a term of the heap lies.
inline Address address_of(const Heap& heap, Term term) {
  return static_cast<Address>(term.identity() - heap.data());
}

}  // namespace ffddm::realize
