// Says why a rule does not apply to some daughters, by solving their derivations again from the
// clauses as they were written.
//
// The daughters hold, so in them a disjunction is resolved once only one alternative is left. Then
// the rule's conditions are added. Those that fail outright are the clashes. If the disjunctions
// that are left cannot hold, a least set of them that fails is taken apart, case by case.
#pragma once

#include <cstdint>
#include <functional>
#include <string_view>
#include <vector>

#include "ffddm/explanation.hpp"
#include "runtime/program/type_system.hpp"
#include "runtime/solver/solver.hpp"
#include "src/analysis/explain/search.hpp"
#include "src/analysis/explain/shapes.hpp"
#include "src/analysis/explain/sites.hpp"
#include "src/analysis/explain/tolerant_unifier.hpp"
#include "src/analysis/explain/wording.hpp"

namespace ffddm::explain {

class Diagnosis {
 public:
  static constexpr std::string_view kNoCauseFound =
      "its conditions cannot all hold; the cause lies too deep";

  using PhraseOf = std::function<Explanation::Phrase(NodeId)>;

  /// `compiled` is the grammar's program, with the additions of the chart's sentence.
  Diagnosis(const Grammar::Data& grammar, const Program& compiled, const OpenChart& chart,
            PhraseOf phrase_of);
  /// For what is wrong with the grammar itself, which must have its source.
  explicit Diagnosis(const Grammar::Data& grammar);

  /// Fills in `at` and `failures`, given the rest of the miss.
  void complete(const NearMiss& near, Explanation::Miss& miss);
  /// Why a clause of the translation can never hold, and why no value can have a type. Paths begin
  /// with `name`.
  Explanation::Failure refute(PredicateId predicate, ClauseId clause, const std::string& name);
  Explanation::Failure refute(TypeId type, const std::string& name);

 private:
  static constexpr std::int64_t kFuel = 400'000;
  static constexpr std::size_t kMaxFailures = 4;

  Diagnosis(const Grammar::Data& grammar, const Program& compiled, const OpenChart* chart,
            PhraseOf phrase_of);

  struct Finding {
    Explanation::Failure failure;
    Cost cost = 0;
    bool is_forced = false;
    /// For a clash: where the two values were written.
    std::pair<Address, Address> cells;
  };
  using Findings = std::vector<Finding>;

  /// A goal that waits, with the clauses that are still in question.
  struct Choice {
    Task task;
    std::vector<ClauseId> clauses;
  };
  using Choices = std::vector<Choice>;

  /// `pose` puts a problem in the heap, and gives its open goals. There is at least one finding.
  Findings search(SiteId site, const std::function<Choices()>& pose);
  Address solve_daughter(NodeId node, std::uint32_t daughter, std::uint32_t depth, Choices& open);
  /// `nodes` are the mother and the daughters that are no words.
  void apply_overrides(const Rule& rule, Addresses nodes, SiteId site);
  Choice call(PredicateId predicate, const Addresses& arguments, SiteId site);
  Choice choice_of(Task task);
  void propagate(Choices& open, bool is_sound, Findings& findings);
  void narrow(Choice& choice, bool is_sound);
  bool narrow_together(Choices& open);
  void unfold(Task task, ClauseId clause, Choices& body, Findings& findings);
  /// False if none is due.
  bool add_type_constraints(Choices& open);
  /// For a goal that says of a value that it has one of several types: takes the case of one.
  void unfold_type(Task task, Block clause, Findings& findings);
  /// For a difference that fails.
  Finding forbidden(Task task);
  void unify(Address left, Address right, std::uint32_t count, SiteId site, Findings& findings);
  Finding clash(Address left, Address right, SiteId site);
  [[nodiscard]] bool may_be_forced(Address at) const;
  Explanation::Side side(Address own, Address other, SiteId site);

  Findings refute(Choices open, std::uint32_t depth);
  bool holds(const Choices& choices);
  bool may_hold(Addresses goals);
  std::vector<std::size_t> least_failing(const Choices& open);
  Finding split(const Choice& choice, const Choices& others, std::uint32_t depth);
  [[nodiscard]] Finding other(SiteId site, std::string reason) const;

  const Program& compiled_;
  TypeSystem types_;
  /// Null if no sentence is concerned.
  const OpenChart* chart_;
  PhraseOf phrase_of_;
  Sites sites_;
  Solver solver_;
  Heap& heap_;
  TolerantUnifier unifier_;
  Shapes shapes_;
  Wording wording_;
  /// The failing rule's variables: one for each daughter that is no literal, then the mother.
  std::vector<NamedRoot> roots_;
  /// See NearMiss::values.
  std::vector<SymbolId> forced_;
  /// The steps left for this miss.
  std::int64_t fuel_ = 0;
};

}  // namespace ffddm::explain
