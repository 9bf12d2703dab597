// The grammar as a lazily built automaton over constrained terms.
//
// A *category* is the constrained term of a finished phrase. A *remainder* is what is left of a
// rule after some daughters: the mother and the daughters to come, with the constraint projected on
// them. Both are interned, so the chart handles only their numbers. Applying a remainder to a
// category is done once, and then remembered across spans and sentences. A binary file comes with
// the commonest of these steps done (see presolved_terms.hpp).
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "runtime/chart/output_only.hpp"
#include "runtime/chart/presolved_terms.hpp"
#include "runtime/chart/shortcuts.hpp"
#include "runtime/forest/forest.hpp"
#include "runtime/lcgr/grammar_data.hpp"
#include "runtime/lcgr/index/signer.hpp"
#include "runtime/program/additions.hpp"
#include "runtime/solver/solver.hpp"
#include "runtime/terms/block_table.hpp"
#include "runtime/terms/pair_map.hpp"

namespace ffddm {

/// A category or a remainder. kNo stands for failure.
enum class TermId : std::uint32_t {};

/// In a cache: not worked out yet.
inline constexpr TermId kNotYet{UINT32_MAX - 1};

/// Rules that add no word go on making new terms.
class EndlessGrowth : public LimitError {
 public:
  using LimitError::LimitError;
};

class Automaton {
 public:
  /// The same on every machine.
  struct Work {
    std::uint64_t unifications = 0;
    /// The goals that were projected, and the cells of the results.
    std::uint64_t goals = 0;
    std::uint64_t cells = 0;
  };

  /// Remainders are told apart by their places in `dots`, which outlives this. By default they are
  /// the backbone's, where rules that end alike share them.
  Automaton(const Grammar::Data& grammar, Reach& reach, Method method = Method::projection,
            const Parser::Shortcuts& shortcuts = {}, const Dots* dots = nullptr);

  /// Takes what it can from the grammar's file, until `forget_categories`. It must have no category
  /// yet, and use projection on the backbone's dots.
  void use_presolved(Reach& reach) { presolved_.emplace(grammar_, solver_, reach); }

  /// The inputs of one of the program's own patterns are left open.
  TermId entry(EntryId entry);
  TermId entry(const AddedEntry& entry);
  TermId literal(SymbolId word);
  /// The remainder before a rule's first daughter; a category if it has no daughters.
  TermId rule(RuleId rule);

  /// What a remainder becomes when the category is its next daughter.
  TermId advance(TermId remainder, TermId category) {
    const auto known = transitions_.find(pair_key(raw(remainder), raw(category)));
    return known != transitions_.end() ? known->second : add_transition(remainder, category);
  }
  /// What a lexical rule makes of a category.
  TermId apply_lexical(RuleId lexical_rule, TermId category);
  /// As `advance`, for a caller that keeps the result itself.
  TermId apply(TermId remainder, TermId category);
  /// What a remainder becomes once the caller has dealt with the next daughter of its `copy` in the
  /// solver's heap, and is left with these goals.
  TermId conclude(TermId remainder, const Heap::Instance& copy, Addresses& goals);
  /// `defstart` as a remainder at this place, with the root for its one daughter.
  TermId start(DotId dot);

  /// Whether a category can be the root of a parse. If the start asks for a label, equal terms with
  /// and without that label are two categories.
  bool accepts(TermId category);

  /// A term made by `depth` steps that added no word. It is returned as it is, unless it would keep
  /// a cycle of rules from closing. Throws EndlessGrowth if the steps seem to have no end.
  TermId after_wordless_steps(TermId term, std::uint32_t depth);
  /// The part of that which lets a cycle close.
  TermId projected_after(std::uint32_t depth, TermId term);
  /// As `after_wordless_steps`, for a term whose link in a forest has this left side. A limit names
  /// its rule.
  TermId after_wordless_steps(TermId term, std::uint32_t depth, const Forest& forest, Piece left);

  /// After the paths to keep have changed. The rules, and all that the solver knows, stay.
  void forget_categories();
  /// From now on a term fails if it took more wordless steps, so a chart lacks some phrases.
  void cut_after(std::uint32_t steps) { max_wordless_steps_ = steps; }

  /// kNo for a category.
  [[nodiscard]] DotId dot(TermId term) const { return terms_[raw(term)].dot; }
  /// Of a category, or of a remainder's next daughter.
  [[nodiscard]] const Signature& signature(TermId term) const {
    return terms_[raw(term)].signature;
  }
  Block block(TermId term) {
    const std::uint32_t index = terms_[raw(term)].block;
    return Block(blocks_[index != kNoBlock ? index : import_block(term)]);
  }
  /// Whether the term is for phrases or entries that the start refuses, whatever their features.
  [[nodiscard]] bool is_barred(TermId term) const { return terms_[raw(term)].is_barred; }
  /// For a remainder: the first rule that came to it.
  [[nodiscard]] RuleId rule_of(TermId term) const { return terms_[raw(term)].rule; }
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(terms_.size()); }

  [[nodiscard]] const Grammar::Data& grammar() const { return grammar_; }
  [[nodiscard]] Solver& solver() { return solver_; }
  [[nodiscard]] const Work& work() const { return work_; }
  [[nodiscard]] std::size_t bytes() const;
  /// Whether its terms have hundreds of cells on average.
  [[nodiscard]] bool has_large_terms() const {
    constexpr std::size_t kLargeTermBytes = 2000;
    return blocks_.bytes() > kLargeTermBytes * blocks_.size();
  }

 private:
  static constexpr std::uint32_t kNoBlock = UINT32_MAX;

  struct TermRecord {
    Signature signature;
    DotId dot;
    RuleId rule;
    bool is_barred;
    std::optional<bool> is_accepted;
    PresolvedId presolved = kUnsolved;
    /// In `blocks_`. A presolved term has none until it is needed.
    std::uint32_t block = kNoBlock;
  };

  /// Empties the heap, `roots_` and `goals_`.
  void clear_scratch();
  TermId add_transition(TermId remainder, TermId category);
  /// Projects the goals on `roots_`, and interns the result as a term at this place.
  TermId finish(DotId dot, bool is_barred, Keep keep, Addresses& goals);
  TermId add_term(Block block, DotId dot, bool is_barred);
  /// For any term of the file's but kUnsolved.
  TermId adopt(PresolvedId term);
  std::uint32_t import_block(TermId term);
  [[nodiscard]] bool is_barred(SymbolId label) const {
    return start_label_ && *start_label_ != grammar_.program.name(label);
  }

  [[nodiscard]] bool is_barred(EntryId entry) const {
    return needs_rule_ || is_barred(grammar_.program.entries[entry].label);
  }

  const Grammar::Data& grammar_;
  const TypeSystem& types_;
  const Dots& dots_;
  std::optional<std::string_view> start_label_;
  /// An entry alone is no sentence.
  bool needs_rule_;
  Keep keep_;
  bool quick_check_;
  std::uint32_t max_wordless_steps_ = UINT32_MAX;
  Solver solver_;
  Heap& heap_;
  Eraser eraser_;
  Signer signer_;

  std::optional<PresolvedTerms> presolved_;
  tsl::robin_map<PresolvedId, TermId> adopted_;

  BlockTable blocks_;
  std::vector<TermId> terms_by_block_;
  std::vector<TermRecord> terms_;
  std::vector<TermId> rules_;
  PairMap<TermId> transitions_;
  Work work_;
  /// The rule that is being applied.
  RuleId rule_ = kNo<RuleId>;

  Addresses roots_;
  Addresses goals_;
};

}  // namespace ffddm
