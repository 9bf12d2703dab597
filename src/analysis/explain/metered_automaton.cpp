#include "src/analysis/explain/metered_automaton.hpp"

#include "runtime/base/watch.hpp"

namespace ffddm::explain {
namespace {

constexpr std::uint64_t kWorkOfLookingUp = 4;
constexpr std::uint64_t kWorkOfUnifying = 40;
constexpr std::uint64_t kWorkOfGoal = 400;
constexpr std::uint64_t kWorkOfCheckpoint = 20'000;
constexpr std::uint64_t kWorkOfAttempts = 60'000'000;
constexpr std::uint32_t kMaxAttempts = 24;

}  // namespace

MeteredAutomaton::MeteredAutomaton(const Grammar::Data& grammar, Reach& reach,
                                   std::uint32_t attempts)
    : automaton_(grammar, reach, Method::projection, {}, &dots_), attempts_(attempts) {
  automaton_.solver().begin_task([this] { spend(kWorkOfCheckpoint); });
  for (const Rule& rule : grammar.program.rules) {
    dots_.first_dots.add(add_dots(RuleId{dots_.first_dots.size()}, rule.daughters.count));
  }
  if (grammar.program.start != kNo<PredicateId>) {
    start_ = automaton_.start(add_dots(kStartRule, 1));
  }
}

DotId MeteredAutomaton::add_dots(RuleId rule, std::uint32_t daughters) {
  const std::uint32_t first = dots_.dots.size();
  for (std::uint32_t i = 1; i <= daughters; ++i) {
    dots_.dots.add({.next = i < daughters ? DotId{first + i} : kNo<DotId>});
    rules_.push_back(rule);
  }
  return daughters > 0 ? DotId{first} : kNo<DotId>;
}

TermId MeteredAutomaton::advance(TermId remainder, TermId category) {
  spend(kWorkOfLookingUp);
  const std::uint64_t before = automaton_.work().unifications;
  const TermId result = automaton_.advance(remainder, category);
  if (automaton_.work().unifications > before) {
    Watch::check();
  }
  return result;
}

TermId MeteredAutomaton::skip(TermId remainder) {
  spend(kWorkOfUnifying);
  Heap& heap = automaton_.solver().heap();
  heap.clear();
  const Heap::Instance copy = heap.load(automaton_.block(remainder));
  Addresses goals;
  copy.append_goals(goals);
  return automaton_.conclude(remainder, copy, goals);
}

bool MeteredAutomaton::can_be_used(TermId category) {
  const Program& program = automaton_.grammar().program;
  for (std::uint32_t id = 0; id < program.first_lexical_rule(); ++id) {
    for (TermId remainder = rule(RuleId{id}); remainder != kNo<TermId> && !is_category(remainder);
         remainder = skip(remainder)) {
      if (advance(remainder, category) != kNo<TermId>) {
        return true;
      }
    }
  }
  return start_ == kNo<TermId> ? program.first_lexical_rule() == 0
                               : advance(start_, category) != kNo<TermId>;
}

std::uint32_t MeteredAutomaton::position_of(TermId remainder) const {
  const RuleId rule = rule_of(remainder);
  return rule == kStartRule ? 0 : raw(automaton_.dot(remainder)) - raw(dots_.first_dots[rule]);
}

bool MeteredAutomaton::may_start_again() const {
  return attempts_ < kMaxAttempts && work() * attempts_ < kWorkOfAttempts;
}

std::uint64_t MeteredAutomaton::work() const {
  const Automaton::Work& done = automaton_.work();
  return spent_ + kWorkOfUnifying * done.unifications + kWorkOfGoal * done.goals + done.cells;
}

}  // namespace ffddm::explain
