// Reads what a binary file has solved (see lcgr/index/presolved.hpp), for one solver.
//
// A term's block is imported only when a step that the file lacks has to unify it. What is read is
// checked to fit its place in the rules, and each function throws InputError if it does not.
#pragma once

#include <optional>

#include "runtime/chart/portable.hpp"
#include "runtime/lcgr/grammar_data.hpp"

namespace ffddm {

class PresolvedTerms {
 public:
  /// It lasts until `reach` next learns, and leaves unsolved what the lessons so far have outdated.
  PresolvedTerms(const Grammar::Data& grammar, Solver& solver, Reach& reach);

  /// These may give kUnsolved, and kNo for failure.
  PresolvedId entry(EntryId entry);
  PresolvedId rule(RuleId rule);
  PresolvedId step(PresolvedId remainder, PresolvedId category);
  /// The term that equals one of the solver's, or kUnsolved.
  PresolvedId find(Block block, DotId dot, bool is_barred);

  /// For a term that one of those has given.
  const PresolvedTerm& operator[](PresolvedId term) const { return tables_.terms[term]; }
  BlockCells block(PresolvedId term);

  [[nodiscard]] std::size_t bytes() const { return exporter_.bytes() + importer_.bytes(); }

 private:
  PresolvedId checked(PresolvedId term, DotId dot);
  [[nodiscard]] std::span<const Cell> portable_block(PresolvedId term) const;

  const Grammar::Data& grammar_;
  const Presolved& tables_;
  const Dots& dots_;
  bool has_lessons_;
  Exporter exporter_;
  Importer importer_;
};

}  // namespace ffddm
