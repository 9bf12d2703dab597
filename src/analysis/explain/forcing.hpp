// Forces a category into a remainder that rejects it, and says what that costs.
#pragma once

#include <optional>
#include <vector>

#include "src/analysis/explain/costs.hpp"
#include "src/analysis/explain/metered_automaton.hpp"
#include "src/analysis/explain/shapes.hpp"
#include "src/analysis/explain/tolerant_unifier.hpp"

namespace ffddm::explain {

struct Forced {
  Cost cost = cost::kFar;
  /// What the remainder would become; kNo if the miss is not near.
  TermId term = kNo<TermId>;
  /// What clashed: atoms, and kEmptyList for lists.
  std::vector<SymbolId> values;
  /// The next choice would force another alternative.
  bool has_more = false;
};

class Forcing {
 public:
  explicit Forcing(MeteredAutomaton& automaton);

  /// A quick lower bound, which sees neither shared values nor disjunctions.
  Cost estimate(TermId remainder, TermId category);
  /// Of the first disjunction that fails, `choice` 0 forces the cheapest alternative, 1 the next...
  Forced force(TermId remainder, TermId category, std::uint32_t choice);

 private:
  /// The costs so far of one daughter's clashes.
  struct Bill {
    Cost total = 0;
    bool has_disagreement = false;
    bool is_against_rule = false;
    std::vector<SymbolId> values;

    void add(Term left, Term right, std::optional<Cost> with_rule, const Shapes& shapes);
  };

  /// By header and argument, from 1: how often the rules fix it. Under 0, how often they have the
  /// header.
  using Census = PairMap<std::uint32_t>;

  void count_fixed_features(Term value, std::uint32_t depth, Census& census);
  [[nodiscard]] Cost cost_with_rule(Cell header, std::uint32_t argument) const;
  Term as_written(TermId remainder);
  void estimate_arguments(Term wanted, Term found, std::optional<Term> written, Bill& bill);
  void note_written(Address wanted, Term written, Cost price, std::uint32_t depth);
  void unify(Address left, Address right, std::uint32_t count, Bill& bill);
  void charge(Address left, Address right, Bill& bill);
  /// Adds the type constraints that are due, so that they can be forced like any goal.
  void wake(Addresses& goals);
  /// Reduces the goals of a new clause that list atoms.
  void settle_sorts(Addresses& body);
  bool holds(Addresses goals);
  void force_goals(const Addresses& goals, Addresses& kept, Bill& bill);
  std::vector<Block> rank_clauses(Address goal, const Addresses& kept, const Bill& bill);
  void force_clause(Address goal, Block clause, Addresses& kept, Bill& bill);

  /// What the rule itself says of a cell, and the cost of a clash with that.
  struct Written {
    Term term;
    Cost price;
  };

  MeteredAutomaton& automaton_;
  Heap& heap_;
  const Program& program_;
  TolerantUnifier unifier_;
  Shapes shapes_;
  Census in_mothers_;
  Census in_daughters_;
  tsl::robin_map<Address, Written> written_;
  /// There is no sister yet, so every clash is with the rule.
  bool is_first_daughter_ = false;
  std::uint32_t fuel_ = 0;
  /// None once it has been made.
  std::optional<std::uint32_t> choice_;
  bool has_more_ = false;
};

}  // namespace ffddm::explain
