#include "runtime/presolve/collection.hpp"

#include <algorithm>
#include <utility>

namespace ffddm {

Collection::Collection(Automaton& automaton, const Reach& reach)
    : automaton_(automaton),
      exporter_(automaton.solver(), reach,
                [this](std::span<const Cell> cells, std::uint32_t label) {
                  return add_run(parts_, cells, label);
                }) {}

std::uint32_t Collection::add_run(BlockTable& table, std::span<const Cell> cells,
                                  std::uint32_t label) {
  const auto [index, is_new] = table.intern(cells, label);
  bytes_ += is_new ? cells.size_bytes() + sizeof(RunTable::Run) + 2 * sizeof(RunTable::Slot) : 0;
  return index;
}

PresolvedTerm::Acceptance Collection::acceptance_of(TermId term) {
  using enum PresolvedTerm::Acceptance;
  const Backbone& backbone = automaton_.grammar().index.backbone;
  if (automaton_.dot(term) != kNo<DotId> ||
      !backbone.daughter_classes[Backbone::kRoot].may_unify(automaton_.signature(term))) {
    return no;
  }
  try {
    return automaton_.accepts(term) ? yes : no;
  } catch (const OutputNeeded&) {
    return unknown;
  }
}

PresolvedId Collection::add(TermId term) {
  if (term == kNo<TermId>) {
    return kNo<PresolvedId>;
  }
  if (const auto known = numbers_.find(term); known != numbers_.end()) {
    return known->second;
  }
  const BlockCells cells = exporter_.portable(automaton_.block(term));
  if (cells.empty()) {
    return numbers_[term] = kUnsolved;
  }
  const PresolvedTerm record{automaton_.signature(term), automaton_.dot(term),
                             automaton_.rule_of(term), automaton_.is_barred(term) ? 1U : 0U,
                             acceptance_of(term)};
  const PresolvedId number{add_run(blocks_, cells, term_label(record.dot, record.is_barred != 0))};
  if (raw(number) == terms_.size()) {
    terms_.push_back(term);
    tables_.terms.add(record);
    bytes_ += sizeof record;
  }
  return numbers_[term] = number;
}

void Collection::add_step(PresolvedId remainder, PresolvedId category, PresolvedId result) {
  if (result != kUnsolved) {
    steps_.push_back({remainder, {category, result}});
    bytes_ += sizeof(PresolvedStep);
  }
}

Presolved Collection::finish() && {
  std::ranges::sort(steps_, {},
                    [](const Step& each) { return std::pair(each.remainder, each.step.category); });
  for (const auto [remainder, step] : steps_) {
    Range& range = tables_.terms.edit(remainder).steps;
    const std::uint32_t row = tables_.steps.add(step);
    range = {range.count == 0 ? row : range.first, range.count + 1};
  }
  tables_.parts = RunTable::of(parts_);
  tables_.blocks = RunTable::of(blocks_);
  return std::move(tables_);
}

}  // namespace ffddm
