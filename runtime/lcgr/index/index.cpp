#include "runtime/lcgr/index/index.hpp"

#include <vector>

#include "runtime/lcgr/index/quick_check_plan.hpp"
#include "runtime/lcgr/index/signer.hpp"
#include "runtime/lcgr/index/tested_features.hpp"
#include "runtime/solver/rule_terms.hpp"

namespace ffddm {
namespace {

/// A sample of the lexicon says as much about its paths as the whole.
constexpr std::uint32_t kSampledEntries = 4000;

/// What is certain about some terms without a search. Nothing, if even that is too much work: the
/// parser will report the limit when a sentence needs them.
BlockCells certain_part(Solver& solver, Addresses terms, Addresses goals) {
  Heap& heap = solver.heap();
  BlockCells block;
  try {
    block = solver.project(terms, goals, Effort::each_goal).copy();
  } catch (const LimitError&) {
    block.clear();
  }
  if (block.empty()) {
    std::vector<Cell> words;
    for (const Address term : terms) {
      const Term value = heap.term(term);
      const bool is_word = value.is_structure() && value.functor() == kLiteralFunctor;
      words.push_back(is_word ? value.argument(0).cell() : kUnbound);
    }
    heap.clear();
    for (std::size_t i = 0; i < terms.size(); ++i) {
      terms[i] =
          words[i] == kUnbound ? heap.add_variable() : add_literal(heap, symbol_of(words[i]));
    }
    block = solver.packer().pack(heap, terms).copy();
  }
  heap.clear();
  return block;
}

BlockCells certain_argument(Solver& solver, PredicateId predicate) {
  Addresses terms;
  Addresses goals;
  if (predicate == kNo<PredicateId>) {
    terms.push_back(solver.heap().add_variable());
  } else {
    solver.call(predicate, terms, goals);
    terms.resize(1);
  }
  return certain_part(solver, std::move(terms), std::move(goals));
}

PathCensus take_census(Solver& solver, const std::vector<BlockCells>& rules, Block root) {
  const Program& program = solver.database().program();
  PathCensus census(solver.database(), solver.heap().domains());
  for (const BlockCells& cells : rules) {
    const Block rule(cells);
    census.count(rule, 0, PathCensus::Side::made);
    for (std::uint32_t i = 1; i < rule.root_count(); ++i) {
      if (!rule.root(i).is_structure() || rule.root(i).functor() != kLiteralFunctor) {
        census.count(rule, i, PathCensus::Side::asked);
      }
    }
  }
  census.count(root, 0, PathCensus::Side::asked);
  const std::uint32_t stride = program.entries.size() / kSampledEntries + 1;
  for (std::uint32_t entry = 0; entry < program.entries.size(); entry += stride) {
    const BlockCells category = certain_argument(solver, program.entries[EntryId{entry}].predicate);
    census.count(Block(category), 0, PathCensus::Side::made);
  }
  census.finish();
  return census;
}

}  // namespace

Index make_index(const Program& program) {
  Solver solver(program, Preserve::values);
  std::vector<BlockCells> rules;
  for (std::uint32_t rule = 0; rule < program.rules.size(); ++rule) {
    Addresses goals;
    Addresses terms = add_rule(solver, RuleId{rule}, goals);
    rules.push_back(certain_part(solver, std::move(terms), std::move(goals)));
  }
  const BlockCells root = certain_argument(solver, program.start);
  const PathCensus census = take_census(solver, rules, Block(root));

  Index index{.quick_check = plan_quick_check(census),
              .tested_features = find_tested_features(program, census, rules)};
  Signer signer(index.quick_check, solver.database(), solver.heap().domains());
  std::vector<std::vector<Signature>> signatures;
  for (const BlockCells& cells : rules) {
    std::vector<Signature>& row = signatures.emplace_back();
    for (std::uint32_t i = 0; i < Block(cells).root_count(); ++i) {
      row.push_back(signer.sign(Block(cells), i));
    }
  }
  index.backbone = make_backbone(program, signatures, signer.sign(Block(root), 0),
                                 index.quick_check.type_fields());
  return index;
}

}  // namespace ffddm
