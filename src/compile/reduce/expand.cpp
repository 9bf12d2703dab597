#include "src/compile/reduce/expand.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <utility>

#include "runtime/base/watch.hpp"
#include "runtime/output/features/readings.hpp"
#include "runtime/program/reserved.hpp"
#include "src/compile/reduce/rewriter.hpp"

namespace ffddm {
namespace {

/// For one rule or entry, and for all that the whole grammar grows by.
constexpr std::size_t kMaxCases = 100'000;
constexpr std::size_t kMaxGrowth = 2'000'000;

class Expander {
 public:
  explicit Expander(const Program& program)
      : program_(program),
        types_(program),
        solver_(program, Preserve::readings),
        rewriter_(program, solver_.heap().domains()) {}

  Program run() && {
    keep_open_definitions();
    for (const Rule& rule : program_.rules) {
      const std::string what = fmt::format("the rule '{}'", program_.name(rule.name));
      for (const BlockCells& clause : cases_of(rule.predicate, what)) {
        rewriter_.add_rule(rule, define(Block(clause)));
      }
    }
    for (const Entry& entry : program_.entries.rows().first(program_.first_pattern())) {
      const std::string what = fmt::format("the word '{}'", program_.name(entry.word));
      for (const BlockCells& clause : cases_of(entry.predicate, what)) {
        rewriter_.add_entry(entry, define(Block(clause)));
      }
    }
    for (const Entry& entry : patterns()) {
      rewriter_.add_entry(entry, rewriter_.renamed(entry.predicate));
    }
    for (std::uint32_t id = 0; id < program_.predicates.size(); ++id) {
      const std::string_view name = program_.name(program_.predicates[PredicateId{id}].name);
      if (reserved::is_macro(name) && rewriter_.renamed(PredicateId{id}) == kNo<PredicateId>) {
        keep(PredicateId{id}, fmt::format("the macro '{}'", name));
      }
    }
    if (find_predicate(program_, reserved::kAnalysisField, 3) != kNo<PredicateId> &&
        find_predicate(program_, reserved::kAnalysisExpanded, 0) == kNo<PredicateId>) {
      rewriter_.add_fact(reserved::kAnalysisExpanded);
    }
    const PredicateId start = program_.start;
    return std::move(rewriter_).finish(start == kNo<PredicateId> ? start
                                                                 : keep(start, "the start"));
  }

 private:
  [[nodiscard]] std::span<const Entry> patterns() const {
    return program_.entries.rows().last(program_.patterns.size());
  }

  /// Constraints, differences, patterns, templates and mapping rules stay as they are, with all
  /// that they call: what they apply to shows only in parsing. So do the settings and the closings.
  void keep_open_definitions() {
    std::vector<PredicateId> kept;
    const auto add = [&](PredicateId predicate) {
      if (rewriter_.renamed(predicate) == kNo<PredicateId>) {
        rewriter_.keep(kept.emplace_back(predicate));
      }
    };
    for (std::uint32_t id = 0; id < program_.predicates.size(); ++id) {
      const PredicateId predicate{id};
      const std::string_view name = program_.name(program_.predicates[predicate].name);
      if (constrained_type(program_, predicate) || is_difference(program_, predicate) ||
          predicate == program_.settings || name == reserved::kClosings ||
          name == reserved::kAnalysisField || name == reserved::kAnalysisTemplate ||
          name.starts_with(reserved::kMappingPrefix)) {
        add(predicate);
      }
    }
    std::ranges::for_each(patterns(), add, &Entry::predicate);
    std::size_t done = 0;
    while (done < kept.size()) {
      std::ranges::for_each(callees_of(program_, kept[done++]), add);
    }
    for (const PredicateId predicate : kept) {
      const auto [first, count] = program_.predicates[predicate].clauses;
      for (std::uint32_t id = first; id < first + count; ++id) {
        rewriter_.add_clause(rewriter_.renamed(predicate), program_.clause(ClauseId{id}));
      }
    }
  }

  PredicateId keep(PredicateId old, const std::string& what) {
    const PredicateId kept = rewriter_.keep(old);
    for (const BlockCells& clause : cases_of(old, what)) {
      rewriter_.add_clause(kept, Block(clause));
    }
    return kept;
  }

  PredicateId define(Block clause) {
    const PredicateId predicate = rewriter_.add_predicate("c", clause.root_count());
    rewriter_.add_clause(predicate, clause);
    return predicate;
  }

  std::vector<BlockCells> cases_of(PredicateId predicate, const std::string& what) {
    Watch::check();
    solver_.heap().clear();
    solver_.begin_task();
    Addresses arguments;
    Addresses goals;
    solver_.call(predicate, arguments, goals);
    const BlockCells whole = solver_.project(arguments, goals, Effort::finite).copy();
    if (whole.empty()) {
      return {};
    }
    bool more = false;
    std::vector<BlockCells> cases = find_readings(Block(whole), kMaxCases, solver_, types_, more);
    for (const BlockCells& cells : cases) {
      for (std::uint32_t i = 0; i < Block(cells).goal_count(); ++i) {
        const PredicateId callee = Block(cells).goal(i).predicate();
        if (solver_.database()[callee].recursive) {
          throw LimitError(
              fmt::format("cannot expand {}: nothing in it bounds the recursion of the macro '{}'",
                          what, solver_.database().recursive_macro(callee)));
        }
      }
    }
    if (more) {
      throw LimitError(fmt::format("cannot expand {}: it has more than {} cases", what, kMaxCases));
    }
    if ((growth_ += std::max<std::size_t>(cases.size(), 1) - 1) > kMaxGrowth) {
      throw LimitError(
          fmt::format("cannot expand {}: the grammar would gain more than {} rules and entries",
                      what, kMaxGrowth));
    }
    return cases;
  }

  const Program& program_;
  TypeSystem types_;
  Solver solver_;
  Rewriter rewriter_;
  std::size_t growth_ = 0;
};

}  // namespace

Program expand_disjunctions(const Program& program) { return Expander(program).run(); }

}  // namespace ffddm
