#include "src/compile/reduce/restart.hpp"

#include <algorithm>
#include <map>

#include "runtime/base/diagnostic.hpp"
#include "runtime/base/suggest.hpp"
#include "runtime/program/program_builder.hpp"
#include "runtime/program/reserved.hpp"
#include "runtime/program/type_system.hpp"
#include "runtime/solver/solver.hpp"
#include "src/syntax/report.hpp"

namespace ffddm {
namespace {

/// For each label, the predicate of some rule or entry that has it.
std::map<std::string_view, PredicateId> find_labels(const Program& program) {
  std::map<std::string_view, PredicateId> labels;
  for (const Rule& rule : program.rules) {
    labels.emplace(program.name(rule.label), rule.predicate);
  }
  for (const Entry& entry : program.entries) {
    labels.emplace(program.name(entry.label), entry.predicate);
  }
  return labels;
}

/// Any term; but in NLTK a category that is named without a slash has none.
Address add_root(ProgramBuilder& builder, const Program& program, PredicateId example) {
  Heap& heap = builder.heap();
  const TypeSystem types(program);
  if (!types.is_feature("*slash*")) {
    return heap.add_variable();
  }
  Solver solver(program, Preserve::values);
  Addresses terms;
  Addresses goals;
  solver.call(example, terms, goals);
  const Block mother = solver.project({terms.data(), 1}, goals, Effort::each_goal);
  if (mother && mother.root(0).is_structure() && !types.is_sorted(mother.root(0))) {
    for (const Slot slot : types.slots_of(types.types_of(mother.root(0)))) {
      if (program.name(slot.feature) == "*slash*") {
        Addresses arguments(mother.root(0).arity());
        std::ranges::generate(arguments, [&] { return heap.add_variable(); });
        arguments[slot.argument] = heap.add_atom(builder.symbol("-"));
        return heap.add_structure(mother.root(0).functor(), arguments);
      }
    }
  }
  return heap.add_variable();
}

/// Predicates keep their numbers. `choose_start` may add one.
template <typename ChooseStart>
Program copy_with_start(const Program& program, ChooseStart choose_start) {
  ProgramBuilder builder = ProgramBuilder::with_types_of(program);
  for (const Predicate& predicate : program.predicates) {
    const PredicateId copy = builder.add_predicate(predicate.name, predicate.arity);
    for (std::uint32_t i = 0; i < predicate.clauses.count; ++i) {
      builder.add_clause(copy, program.clause(ClauseId{predicate.clauses.first + i}));
    }
  }
  builder.program().start = choose_start(builder);
  builder.program().rules.add_all(program.rules.rows());
  builder.program().daughters.add_all(program.daughters.rows());
  builder.program().entries.add_all(program.entries.rows());
  builder.program().lexical_rules.add_all(program.lexical_rules.rows());
  builder.program().patterns.add_all(program.patterns.rows());
  builder.program().weights.add_all(program.weights.rows());
  builder.program().solved_types = program.solved_types;
  return std::move(builder).finish();
}

}  // namespace

Program with_start(const Program& program, std::string_view label, const std::string& file) {
  const std::map<std::string_view, PredicateId> labels = find_labels(program);
  if (const PredicateId root =
          find_predicate(program, std::string(reserved::kRootPrefix).append(label), 1);
      root != kNo<PredicateId>) {
    return copy_with_start(program, [&](ProgramBuilder&) { return root; });
  }
  if (!labels.contains(label)) {
    CloseNames close(label);
    for (const Predicate& predicate : program.predicates) {
      if (const std::string_view name = program.name(predicate.name);
          name.starts_with(reserved::kRootPrefix)) {
        close.consider(name.substr(reserved::kRootPrefix.size()));
      }
    }
    std::ranges::for_each(labels, [&](const auto& each) { close.consider(each.first); });
    throw file_error(file, "cannot start from " + syntax::quote(label) +
                               ": no rule or entry has that label" +
                               syntax::did_you_mean(close.best()));
  }
  return copy_with_start(program, [&](ProgramBuilder& builder) {
    const std::string name = std::string(reserved::kStartPrefix).append(label);
    PredicateId start = find_predicate(program, name, 1);
    if (start == kNo<PredicateId>) {
      start = builder.add_predicate(builder.symbol(name), 1);
      const Address root = add_root(builder, program, labels.at(label));
      builder.add_clause(start, {&root, 1}, {});
    }
    return start;
  });
}

}  // namespace ffddm
