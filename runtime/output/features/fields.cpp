#include "runtime/output/features/fields.hpp"

#include <set>

#include "runtime/output/features/readings.hpp"
#include "runtime/output/features/uses.hpp"
#include "runtime/program/reserved.hpp"

namespace ffddm {
namespace {

constexpr std::size_t kMaxValues = 100;

/// The macro's value for the word, and then the word's open values.
BlockCells call_on(Block word, PredicateId macro, Solver& solver) {
  Heap& heap = solver.heap();
  const Trial trial(heap);
  const Heap::Instance copy = heap.load(word);
  Addresses goals;
  copy.append_goals(goals);
  VariableScan scan;
  Addresses roots = scan.of(heap, copy.root(0));
  scan.of(heap, goals);
  remove_if(roots, [&](Address each) { return heap[each] != kUnbound || scan.found(each); });
  Addresses arguments;
  solver.call(macro, arguments, goals);
  roots.insert(roots.begin(), arguments[1]);
  return heap.unify(arguments[0], copy.root(0))
             ? solver.project(roots, goals, Effort::finite).copy()
             : BlockCells();
}

bool leaves_the_rest_open(Block reading) {
  const Uses uses(reading);
  for (std::uint32_t i = 1; i < reading.root_count(); ++i) {
    if (!uses.is_idle(reading.root(i))) {
      return false;
    }
  }
  return true;
}

}  // namespace

Fields::Fields(const Program& program) {
  for (std::uint32_t id = 0; id < program.predicates.size(); ++id) {
    const Predicate& predicate = program.predicates[PredicateId{id}];
    const std::string_view name = program.name(predicate.name);
    if (name.starts_with(reserved::kFieldPrefix) && predicate.arity == 2) {
      macros_.emplace_back(name.substr(reserved::kFieldPrefix.size()), PredicateId{id});
    }
    spelling_is_lemma_ = spelling_is_lemma_ || name == reserved::kSpellingIsLemma;
  }
}

void Fields::add(Block word, Solver& solver, const TypeSystem& types, Node& node) const {
  for (const auto& [name, macro] : macros_) {
    const BlockCells called = call_on(word, macro, solver);
    if (called.empty()) {
      continue;
    }
    std::set<std::string> values;
    bool more = false;
    for (const BlockCells& cells : find_readings(Block(called), kMaxValues, solver, types, more)) {
      const Block reading(cells);
      if (const auto atom = atom_name(reading.root(0), solver, types);
          atom && leaves_the_rest_open(reading)) {
        values.emplace(*atom);
      }
    }
    if (!values.empty()) {
      node.fields[std::string(name)] = {values.begin(), values.end()};
    }
  }
  if (spelling_is_lemma_) {
    node.fields.try_emplace("LEMMA", std::vector{node.word});
  }
}

}  // namespace ffddm
