// The automaton over the solver's terms, which serves any grammar. A binary file comes with the
// commonest of its steps done (see presolved_terms.hpp).
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "runtime/chart/base_automaton.hpp"
#include "runtime/chart/output_only.hpp"
#include "runtime/chart/presolved_terms.hpp"
#include "runtime/chart/shortcuts.hpp"
#include "runtime/closing/closer.hpp"
#include "runtime/lcgr/index/signer.hpp"
#include "runtime/solver/solver.hpp"
#include "runtime/terms/block_table.hpp"

namespace ffddm {

class Automaton final : public BaseAutomaton {
 public:
  /// Remainders are told apart by their places in `dots`, which outlives this. By default they are
  /// the backbone's, where rules that end alike share them.
  Automaton(const Grammar::Data& grammar, Reach& reach, Method method = Method::projection,
            const Parser::Shortcuts& shortcuts = {}, const Dots* dots = nullptr);

  /// Takes what it can from the grammar's file, until `forget_categories`. It must have no category
  /// yet, and use projection on the backbone's dots.
  void use_presolved(Reach& reach) { presolved_.emplace(grammar(), solver_, reach); }

  TermId entry(EntryId entry) override;
  TermId entry(const AddedEntry& entry) override;
  TermId literal(SymbolId word) override;
  TermId apply_lexical(RuleId lexical_rule, TermId word) override;
  TermId rule(RuleId rule) override;
  TermId apply(TermId remainder, TermId category) override;
  /// What a remainder becomes once the caller has dealt with the next daughter of its `copy` in the
  /// solver's heap, and is left with these goals.
  TermId conclude(TermId remainder, const Heap::Instance& copy, Addresses& goals);
  /// What a term becomes once the caller has changed its `copy`, and is left with these goals.
  TermId restate(TermId term, const Heap::Instance& copy, Addresses& goals);
  /// `defstart` as a remainder at this place, with the root for its one daughter.
  TermId start(DotId dot);

  /// For a grammar with tests. `inquiry` outlives this.
  void inquire(closing::Inquiry& inquiry) { closer_.value().inquire(inquiry); }

  /// After the paths to keep have changed. The rules, and all that the solver knows, stay.
  void forget_categories();

  [[nodiscard]] const Signature& signature(TermId term) const override {
    return contents_[raw(term)].signature;
  }
  void list_opened_rules(TermId category, std::vector<RuleId>& rules) override;
  void clear_waiting() override { waiting_.clear(); }
  void add_waiting(TermId remainder) override { waiting_.push_back(signature(remainder)); }
  std::uint32_t* sift(Range waiting, TermId category, std::uint32_t* passed) override;

  Block block(TermId term) {
    const std::uint32_t index = contents_[raw(term)].block;
    return is_sparse_ ? spelt_out(index)
                      : Block(blocks_[index != kNoBlock ? index : import_block(term)]);
  }

  Address load_word(TermId word, Addresses& goals) override;
  std::optional<Cell> sort_at(TermId word, std::span<const std::string_view> path) override;
  [[nodiscard]] Solver& solver() override { return solver_; }
  [[nodiscard]] std::size_t bytes() const override;
  /// Whether its terms have hundreds of cells on average.
  [[nodiscard]] bool has_large_terms() const {
    constexpr std::size_t kLargeTermBytes = 2000;
    return blocks_.bytes() > kLargeTermBytes * blocks_.size();
  }

 private:
  static constexpr std::uint32_t kNoBlock = UINT32_MAX;

  struct Content {
    Signature signature;
    PresolvedId presolved = kUnsolved;
    /// In `blocks_`. A presolved term has none until it is needed.
    std::uint32_t block = kNoBlock;
  };

  bool fits_start(TermId category) override;
  TermId projected(TermId term) override;
  bool is_larger(TermId category, std::size_t cells) override {
    return (is_sparse_ ? blocks_[contents_[raw(category)].block].front()
                       : block(category).cells().size()) > cells;
  }

  Block spelt_out(std::uint32_t block);
  Heap::Instance load(TermId term);
  /// Empties the heap, `roots_` and `goals_`.
  void clear_scratch();
  /// For a remainder whose roots are in `roots_`. Only a closer unifies the daughter here.
  TermId take_daughter(TermId remainder, std::span<const Address> daughter, Addresses& goals);
  /// Projects the goals on `roots_`, and interns the result as a term at this place.
  TermId finish(DotId dot, bool is_barred, Keep keep, Addresses& goals);
  TermId add_term(Block block, DotId dot, bool is_barred);
  /// For any term of the file's but kUnsolved.
  TermId adopt(PresolvedId term);
  std::uint32_t import_block(TermId term);

  const Reach& reach_;
  const TypeSystem& types_;
  const Dots& dots_;
  Keep keep_;
  bool quick_check_;
  Solver solver_;
  Heap& heap_;
  Eraser eraser_;
  Signer signer_;
  /// Only if the grammar has overrides or tests. Terms then have further roots, after the others.
  std::optional<closing::Closer> closer_;

  std::optional<PresolvedTerms> presolved_;
  tsl::robin_map<PresolvedId, TermId> adopted_;

  /// With closings the blocks are stored sparse, and spelt out for those who ask. None is
  /// presolved.
  bool is_sparse_;
  BlockCells room_;
  tsl::robin_map<std::uint32_t, BlockCells> spelt_out_;
  std::size_t spelt_bytes_ = 0;
  BlockTable blocks_;
  std::vector<TermId> terms_by_block_;
  /// By term.
  std::vector<Content> contents_;
  std::vector<TermId> rules_;
  /// Side by side, to be scanned quickly.
  std::vector<Signature> waiting_;
  /// The rule that is being applied.
  RuleId rule_ = kNo<RuleId>;

  Addresses roots_;
  Addresses goals_;
};

}  // namespace ffddm
