#include "src/analysis/explain/terms.hpp"

#include "runtime/base/watch.hpp"
#include "runtime/solver/rule_terms.hpp"

namespace ffddm::explain {
namespace {

constexpr std::uint64_t kWorkOfUnifying = 40;
constexpr std::uint64_t kWorkOfGoal = 400;
constexpr std::uint64_t kWorkOfCheckpoint = 20'000;

}  // namespace

Terms::Terms(const Grammar::Data& grammar, const OutputFeatures& output)
    : grammar_(grammar),
      solver_(grammar.program, Preserve::values),
      heap_(solver_.heap()),
      eraser_(solver_, output),
      signer_(grammar.index.quick_check, solver_.database(), heap_.domains()) {
  solver_.begin_task([this] { spend(kWorkOfCheckpoint); });
}

TermId Terms::entry(EntryId entry) {
  Watch::check();
  heap_.clear();
  Addresses roots;
  Addresses goals;
  solver_.call(grammar_.program.entries[entry].predicate, roots, goals);
  return intern(roots, goals, kNo<RuleId>, 0);
}

TermId Terms::literal(SymbolId word) {
  heap_.clear();
  Addresses goals;
  return intern({add_literal(heap_, word)}, goals, kNo<RuleId>, 0);
}

TermId Terms::rule(RuleId rule) {
  if (const auto known = rules_.find(pair_key(0, raw(rule))); known != rules_.end()) {
    return known->second;
  }
  heap_.clear();
  Addresses roots;
  Addresses goals;
  if (rule != kStartRule) {
    roots = add_rule(solver_, rule, goals);
  } else if (grammar_.program.start != kNo<PredicateId>) {
    roots.push_back(heap_.add_variable());
    solver_.call(grammar_.program.start, roots, goals);
  } else {
    return kNo<TermId>;
  }
  const TermId term = intern(roots, goals, rule, 0);
  rules_.emplace(pair_key(0, raw(rule)), term);
  return term;
}

TermId Terms::advance(TermId remainder, TermId category) {
  spend(4);
  const auto key = pair_key(raw(remainder), raw(category));
  if (const auto known = transitions_.find(key); known != transitions_.end()) {
    return known->second;
  }
  spend(kWorkOfUnifying);
  Watch::check();
  heap_.clear();
  const Heap::Instance wanted = heap_.load(block(remainder));
  const Heap::Instance found = heap_.load(block(category));
  TermId result = kNo<TermId>;
  if (heap_.unify(found.root(0), wanted.root(1))) {
    Addresses goals;
    wanted.append_goals(goals);
    found.append_goals(goals);
    result = conclude(remainder, wanted, goals);
  }
  transitions_.emplace(key, result);
  return result;
}

TermId Terms::skip(TermId remainder) {
  spend(kWorkOfUnifying);
  heap_.clear();
  const Heap::Instance wanted = heap_.load(block(remainder));
  Addresses goals;
  wanted.append_goals(goals);
  return conclude(remainder, wanted, goals);
}

TermId Terms::conclude(TermId remainder, const Heap::Instance& copy, Addresses& goals) {
  Addresses roots{copy.root(0)};
  copy.append_roots(roots, 2);
  return intern(roots, goals, (*this)[remainder].rule, (*this)[remainder].position + 1);
}

bool Terms::accepts(TermId category) {
  if ((*this)[category].is_literal) {
    return false;
  }
  const TermId start = rule(kStartRule);
  return start == kNo<TermId> ? grammar_.program.start == kNo<PredicateId>
                              : advance(start, category) != kNo<TermId>;
}

TermId Terms::intern(const Addresses& roots, Addresses& goals, RuleId rule,
                     std::uint32_t position) {
  const bool is_finished = roots.size() == 1;
  spend(kWorkOfGoal * goals.size());
  Block result = solver_.project(roots, goals, is_finished ? Effort::full : Effort::each_goal);
  if (result && is_finished) {
    result = eraser_.erase(result, Keep::roots);
    rule = kNo<RuleId>;
    position = 0;
  }
  if (!result) {
    return kNo<TermId>;
  }
  spend(result.cells().size());
  const auto label = static_cast<std::uint32_t>(labels_.size());
  const auto [index, is_new] = blocks_.intern(
      result.cells(), labels_.emplace(pair_key(position, raw(rule)), label).first->second);
  if (is_new) {
    const std::uint32_t root = is_finished ? 0 : 1;
    const Term next = result.root(root);
    records_.push_back({signer_.sign(result, root), rule, position,
                        next.is_structure() && next.functor() == kLiteralFunctor});
  }
  return TermId{index};
}

}  // namespace ffddm::explain
