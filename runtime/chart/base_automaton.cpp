#include "runtime/chart/base_automaton.hpp"

#include <fmt/format.h>

#include <utility>

#include "runtime/program/settings.hpp"

namespace ffddm {
namespace {

/// Constraint unification keeps more variables at each turn of a cycle; from here on it projects.
constexpr std::uint32_t kMaxStepsUnprojected = 4;
constexpr std::uint32_t kMaxWordlessSteps = 10'000;
/// Past this many steps, a term larger than their number is taken to be growing without end.
constexpr std::uint32_t kMaxGrowingSteps = 500;

}  // namespace

BaseAutomaton::BaseAutomaton(const Grammar::Data& grammar)
    : grammar_(grammar),
      start_label_(start_label(grammar.program)),
      needs_rule_(!start_label_ && Settings(grammar.program).has(setting::kNeedsRule)) {}

std::vector<BaseAutomaton::TermRecord> BaseAutomaton::forget_terms() {
  transitions_ = PairMap<TermId>();
  return std::exchange(terms_, {});
}

TermId BaseAutomaton::add_transition(TermId remainder, TermId category) {
  const TermId result = apply(remainder, category);
  transitions_.emplace(pair_key(raw(remainder), raw(category)), result);
  return result;
}

bool BaseAutomaton::accepts(TermId category) {
  if (!terms_[raw(category)].is_accepted) {
    const bool fits = !is_barred(category) && fits_start(category);
    terms_[raw(category)].is_accepted = fits;
  }
  return terms_[raw(category)].is_accepted == true;
}

TermId BaseAutomaton::after_wordless_steps(TermId term, std::uint32_t depth, const Forest& forest,
                                           Piece left) {
  try {
    return after_wordless_steps(term, depth);
  } catch (const EndlessGrowth& limit) {
    const RuleId rule{forest.source_of(left).number()};
    const Program& program = grammar_.program;
    throw EndlessGrowth(fmt::format("{}; the last rule was '{}'", limit.what(),
                                    program.name(program.rules[rule].name)));
  }
}

TermId BaseAutomaton::after_wordless_steps(TermId term, std::uint32_t depth) {
  if (depth > max_wordless_steps_) {
    return kNo<TermId>;
  }
  // Only a finished rule is blamed. A rule that has merely begun with the phrase is not in the
  // loop.
  if (depth > kMaxGrowingSteps && dot(term) == kNo<DotId> &&
      (depth > kMaxWordlessSteps || is_larger(term, depth))) {
    throw EndlessGrowth(fmt::format(
        "rules that add no word applied {} times in a row, each time with a new result", depth));
  }
  return projected_after(depth, term);
}

TermId BaseAutomaton::projected_after(std::uint32_t depth, TermId term) {
  return depth <= kMaxStepsUnprojected ? term : projected(term);
}

std::size_t BaseAutomaton::bytes() const { return footprint(terms_) + footprint(transitions_); }

}  // namespace ffddm
