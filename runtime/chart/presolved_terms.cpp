#include "runtime/chart/presolved_terms.hpp"

#include <algorithm>

namespace ffddm {

PresolvedTerms::PresolvedTerms(const Grammar::Data& grammar, Solver& solver, Reach& reach)
    : grammar_(grammar),
      tables_(grammar.presolved),
      dots_(grammar.index.backbone),
      has_lessons_(reach.has_learnt()),
      exporter_(solver, reach,
                [this](std::span<const Cell> cells, std::uint32_t label) {
                  return tables_.parts.find(cells, label);
                }),
      importer_(solver, reach, tables_.parts) {}

PresolvedId PresolvedTerms::checked(PresolvedId term, DotId dot) {
  if (term == kUnsolved || term == kNo<PresolvedId>) {
    return term;
  }
  importer_.require(raw(term) < tables_.terms.size());
  const PresolvedTerm& record = tables_.terms[term];
  importer_.require(
      record.dot == dot &&
      (record.rule == kNo<RuleId> || raw(record.rule) < grammar_.program.rules.size()) &&
      std::uint64_t{record.steps.first} + record.steps.count <= tables_.steps.size());
  return has_lessons_ && importer_.lacks_kept_value(portable_block(term)) ? kUnsolved : term;
}

std::span<const Cell> PresolvedTerms::portable_block(PresolvedId term) const {
  const PresolvedTerm& record = tables_.terms[term];
  return tables_.blocks.at(raw(term), term_label(record.dot, record.is_barred != 0));
}

PresolvedId PresolvedTerms::entry(EntryId entry) {
  return raw(entry) < tables_.entries.size() ? checked(tables_.entries[entry], kNo<DotId>)
                                             : kUnsolved;
}

PresolvedId PresolvedTerms::rule(RuleId rule) {
  return raw(rule) < tables_.rules.size() ? checked(tables_.rules[rule], dots_.first_dots[rule])
                                          : kUnsolved;
}

PresolvedId PresolvedTerms::step(PresolvedId remainder, PresolvedId category) {
  const PresolvedTerm& record = tables_.terms[remainder];
  const auto steps = tables_.steps[record.steps];
  const auto found = std::ranges::lower_bound(steps, category, {}, &PresolvedStep::category);
  return found != steps.end() && found->category == category
             ? checked(found->result, dots_.dots[record.dot].next)
             : kUnsolved;
}

PresolvedId PresolvedTerms::find(Block block, DotId dot, bool is_barred) {
  const BlockCells cells = exporter_.portable(block);
  const auto run =
      cells.empty() ? std::nullopt : tables_.blocks.find(cells, term_label(dot, is_barred));
  return run ? checked(PresolvedId{*run}, dot) : kUnsolved;
}

BlockCells PresolvedTerms::block(PresolvedId term) {
  std::uint32_t roots = 1;
  for (DotId dot = tables_.terms[term].dot; dot != kNo<DotId>; dot = dots_.dots[dot].next) {
    ++roots;
  }
  return importer_.local(portable_block(term), roots);
}

}  // namespace ffddm
