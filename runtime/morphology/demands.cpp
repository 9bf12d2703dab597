#include "runtime/morphology/demands.hpp"

#include "runtime/solver/rule_terms.hpp"

namespace ffddm {
namespace {

constexpr std::uint32_t kLevelsOfDemand = 6;
/// After a longer chain, the growth may lie within the goals.
constexpr std::uint32_t kRulesBeforeCutting = 24;

}  // namespace

Demands::Demands(const Program& program) : solver_(program, Preserve::values) {
  add(Block(BlockCells{1, 0, kUnbound}), 0);
}

DemandId Demands::below(DemandId demand, RuleId rule) {
  const auto key = pair_key(raw(demand), raw(rule));
  if (const auto known = steps_.find(key); known != steps_.end()) {
    return known->second;
  }
  const DemandId result = work_out(demand, rule);
  return steps_[key] = result;
}

DemandId Demands::work_out(DemandId demand, RuleId rule) {
  Heap& heap = solver_.heap();
  heap.clear();
  solver_.begin_task();
  Addresses goals;
  const Addresses terms = add_rule(solver_, rule, goals);
  const Heap::Instance wanted = heap.load(Block(demands_[raw(demand)]));
  wanted.append_goals(goals);
  BlockCells daughter;
  try {
    if (heap.unify(terms.front(), wanted.root(0))) {
      daughter = solver_.project({&terms.back(), 1}, goals, Effort::full).copy();
    }
  } catch (const LimitError&) {
    return kAnything;
  }
  if (daughter.empty()) {
    return kNo<DemandId>;
  }
  heap.clear();
  const std::uint32_t rules = chain_lengths_[raw(demand)] + 1;
  bool is_cut = rules > kRulesBeforeCutting;
  const Address top = copy_top(Block(daughter).root(0), kLevelsOfDemand, is_cut);
  return add(is_cut ? solver_.packer().pack(heap, {&top, 1}) : Block(daughter), rules);
}

DemandId Demands::add(Block demand, std::uint32_t rules) {
  const auto [index, is_new] = demands_.intern(demand.cells());
  if (is_new) {
    chain_lengths_.push_back(rules);
  }
  return DemandId{index};
}

Address Demands::copy_top(Term term, std::uint32_t levels, bool& is_cut) {
  Heap& heap = solver_.heap();
  if (!term.is_structure()) {
    return heap.add(term.cell());
  }
  if (levels == 0) {
    is_cut = true;
    return heap.add_variable();
  }
  Addresses arguments;
  for (std::uint32_t i = 0; i < term.arity(); ++i) {
    arguments.push_back(copy_top(term.argument(i), levels - 1, is_cut));
  }
  return heap.add_structure(term.functor(), arguments);
}

}  // namespace ffddm
