// All that is loaded, ready to run. Each clause is there twice: for the machine, which takes its
// body from left to right, and for the solver, to which body and constraint are one conjunction.
#pragma once

#include <deque>
#include <map>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "src/console/components.hpp"
#include "src/console/image.hpp"
#include "src/console/procedure.hpp"
#include "src/console/term_builder.hpp"

namespace ffddm::query {

/// A name and an arity.
using Key = std::pair<std::string, std::size_t>;

inline Key key_of(const PrologTerm& callable) { return {callable.text, callable.arguments.size()}; }

class Theory {
 public:
  /// The grammar outlives this. `declared` predicates exist even without clauses. The labels are
  /// those of all the clauses and goals to come. Throws InputError.
  Theory(const Program& grammar, std::vector<std::string> labels, std::span<const Key> declared,
         std::span<const Clause* const> clauses);

  /// Adds all the clauses of predicates that nothing has mentioned yet.
  void extend(std::span<const Clause* const> clauses);
  /// The goal's variables take the place of a head's arguments.
  CompiledClause compile_goal(const Clause& goal);

  Image& image() { return image_; }
  [[nodiscard]] const Components& components() const { return components_; }
  const Procedure& operator[](ProcedureId id) const { return procedures_[raw(id)]; }
  const Site& operator[](SiteId id) const { return sites_[raw(id)]; }
  [[nodiscard]] const std::deque<Procedure>& procedures() const { return procedures_; }
  /// The clauses of `member`, `append` and so on, but for those that are overridden.
  [[nodiscard]] std::span<const Clause> library() const { return library_; }
  [[nodiscard]] bool is_in_library(SiteId site) const {
    return !library_.empty() && sites_[raw(site)].source == library_.front().source;
  }

  /// Null if it is unknown.
  [[nodiscard]] const Procedure* find(const Key& key) const;
  /// Whether any predicate has this name, or is called by it.
  [[nodiscard]] bool mentions(const std::string& name) const;
  /// Whether a goal of this predicate can be written with its name.
  [[nodiscard]] bool is_named(PredicateId predicate) const;
  /// Whether it is a grammar's predicate that calls itself, directly or not.
  [[nodiscard]] bool is_on_cycle(PredicateId predicate) const {
    return raw(predicate) < is_on_cycle_.size() && is_on_cycle_[raw(predicate)];
  }

  /// `unknown predicate p/2`, and what may have been meant.
  [[nodiscard]] std::string describe_unknown(const Key& key) const;
  /// Throws InputError unless the clause's constraint is one that the solver can take.
  void check_constraint(const CompiledClause& clause) const;
  /// Whether equations in the body clash with those in the constraint, as in `X = a ; X = b`.
  bool looks_like_disjunction(const Clause& clause);
  /// The calls that will be errors if they are reached.
  [[nodiscard]] std::vector<Diagnostic> warnings() const;

 private:
  friend class ClauseCompiler;

  ProcedureId mention(const Key& key);
  Procedure& define(const Key& key, Meaning meaning, PredicateId predicate);
  void add_grammar(const Program& grammar);
  void add_entries(const Program& grammar);
  void add_patterns(const Program& grammar);
  void add_rules(const Program& grammar);
  PredicateId add_table(const Key& key);
  void declare(const Clause& clause);
  void compile(std::span<const Clause* const> clauses);
  void commit();
  [[nodiscard]] SiteId obstacle_at(SiteId site) const;
  [[nodiscard]] Diagnostic describe_obstacle(SiteId site) const;

  Image image_;
  Components components_;
  Shapes shapes_;
  std::vector<Clause> library_;
  std::deque<Procedure> procedures_;
  std::map<Key, ProcedureId> by_key_;
  std::vector<Site> sites_;
  std::vector<bool> is_on_cycle_;
  /// `=` and `fail`, for the solver.
  PredicateId equality_;
  PredicateId falsity_;
};

}  // namespace ffddm::query
