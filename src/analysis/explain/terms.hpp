// The categories and remainders of one explanation (see runtime/chart/automaton.hpp for the words).
//
// Unlike the parser's, a remainder knows its rule and its place in it, and terms can be made from
// a unification that was forced. `defstart` is one more rule, with one daughter.
#pragma once

#include <cstdint>
#include <vector>

#include "runtime/chart/output_only.hpp"
#include "runtime/lcgr/grammar_data.hpp"
#include "runtime/lcgr/index/signer.hpp"
#include "runtime/solver/solver.hpp"
#include "runtime/terms/block_table.hpp"
#include "runtime/terms/pair_map.hpp"

namespace ffddm::explain {

/// kNo stands for failure.
enum class TermId : std::uint32_t {};

inline constexpr RuleId kStartRule{UINT32_MAX - 1};

class Terms {
 public:
  struct Record {
    /// Of a category, or of a remainder's next daughter.
    Signature signature;
    /// kNo for a category.
    RuleId rule;
    /// How many daughters a remainder has had.
    std::uint32_t position;
    /// The category, or the next daughter, is a word written in a rule.
    bool is_literal;
  };

  Terms(const Grammar::Data& grammar, const OutputFeatures& output);

  TermId entry(EntryId entry);
  TermId literal(SymbolId word);
  /// Before its first daughter. kNo for kStartRule if the grammar has no `defstart`.
  TermId rule(RuleId rule);
  TermId advance(TermId remainder, TermId category);
  /// As if the next daughter had been just what the remainder asks for.
  TermId skip(TermId remainder);
  /// What follows a remainder whose copy in the heap has been given its next daughter.
  TermId conclude(TermId remainder, const Heap::Instance& copy, Addresses& goals);
  bool accepts(TermId category);

  /// The reference lasts until the next term is made.
  const Record& operator[](TermId term) const { return records_[raw(term)]; }
  [[nodiscard]] bool is_category(TermId term) const { return (*this)[term].rule == kNo<RuleId>; }
  [[nodiscard]] Block block(TermId term) const { return Block(blocks_[raw(term)]); }

  [[nodiscard]] const Grammar::Data& grammar() const { return grammar_; }
  Solver& solver() { return solver_; }
  /// Grows with the time and the memory spent, and is the same on every machine.
  [[nodiscard]] std::uint64_t work() const { return work_; }
  void spend(std::uint64_t work) { work_ += work; }

 private:
  TermId intern(const Addresses& roots, Addresses& goals, RuleId rule, std::uint32_t position);

  const Grammar::Data& grammar_;
  Solver solver_;
  Heap& heap_;
  Eraser eraser_;
  Signer signer_;
  BlockTable blocks_;
  std::vector<Record> records_;
  PairMap<std::uint32_t> labels_;
  PairMap<TermId> rules_;
  PairMap<TermId> transitions_;
  std::uint64_t work_ = 0;
};

}  // namespace ffddm::explain
