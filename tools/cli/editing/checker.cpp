#include "tools/cli/editing/checker.hpp"

#include <algorithm>
#include <iterator>

#include "tools/cli/editing/checks.hpp"

namespace ffddm::editing {
namespace {

/// How long after a job's start the findings of a stage wait for those of the next.
std::chrono::milliseconds patience_after(Stage stage) {
  return std::chrono::milliseconds(stage == Stage::declared   ? 1000
                                   : stage == Stage::finished ? 0
                                                              : 100);
}

}  // namespace

void Checker::want(std::set<Subject> subjects) {
  for (const Subject& subject : subjects) {
    states_.try_emplace(subject);
    if (!subject.roots.empty()) {
      states_.try_emplace(*subjects.insert({subject.roots, {}}).first);
    }
  }
  for (auto each = states_.begin(); each != states_.end();) {
    const bool is_wanted = subjects.contains(each->first);
    if (!is_wanted && each->second.job) {
      ending_.emplace_back(std::move(each->second.job))->stop();
    }
    each = is_wanted ? std::next(each) : states_.erase(each);
  }
}

/// With a grammar, its suites.
void Checker::stop(const Subject& subject) {
  for (auto& [other, state] : states_) {
    if (other.roots == subject.roots && (subject.suite.empty() || other.suite == subject.suite)) {
      if (state.job) {
        state.job->stop();
      }
      state.held.reset();
      state.is_current = state.is_settled = false;
      state.compiled.is_outdated = true;
    }
  }
}

bool Checker::notice_changes() {
  bool has_changed = false;
  for (auto& [subject, state] : states_) {
    if (state.job && !state.job->is_stopped() && state.job->is_stale()) {
      stop(subject);
      has_changed = true;
    }
  }
  return has_changed;
}

void Checker::start(const Subject& subject, State& state) {
  state.started = Clock::now();
  if (subject.suite.empty()) {
    state.job = std::make_unique<Job>(files_, wake_,
                                      [subject](Job& job) { check_grammar(subject.roots, job); });
  } else if (subject.roots.empty() || is_settled(subject.roots)) {
    const Compiled last = compiled(subject.roots);
    state.job = std::make_unique<Job>(files_, wake_, [subject, last](Job& job) {
      check_suite(subject.suite, subject.roots, last.is_outdated ? std::nullopt : last.grammar,
                  job);
    });
  }
}

// What only a later stage can find is kept meanwhile, so that it does not blink at each edit.
void Checker::show(State& state) {
  Findings findings = *std::exchange(state.held, std::nullopt);
  for (Problem& old : state.problems) {
    const bool is_kept = old.stage > findings.stage &&
                         old.severity != Diagnostic::Severity::error &&
                         files_.find(old.place.document->path()) == old.place.document &&
                         std::ranges::count(findings.problems, old.place, &Problem::place) == 0;
    if (is_kept) {
      findings.problems.push_back(std::move(old));
    }
  }
  state.problems = std::move(findings.problems);
  state.is_current = true;
}

Clock::time_point Checker::update() {
  std::erase_if(ending_, [](const auto& job) { return job->has_ended(); });
  Clock::time_point next = Clock::time_point::max();
  for (auto& [subject, state] : states_) {
    if (state.job && state.job->is_stopped() && state.job->has_ended()) {
      state.job.reset();
    }
    if (!state.job) {
      start(subject, state);
    }
    if (auto posted = state.job && !state.job->is_stopped() ? state.job->take() : std::nullopt) {
      state.is_settled = posted->grammar || posted->stage == Stage::finished;
      if (posted->grammar) {
        state.compiled = {posted->grammar, false};
      }
      state.held = std::move(posted);
    }
    if (state.held) {
      const Clock::time_point due = state.started + patience_after(state.held->stage);
      if (due <= Clock::now()) {
        show(state);
      } else {
        next = std::min(next, due);
      }
    }
  }
  return next;
}

bool Checker::is_current(const Subject& subject) const {
  return states_.contains(subject) && states_.at(subject).is_current;
}

bool Checker::is_settled(const Roots& roots) const {
  return states_.contains({roots, {}}) && states_.at({roots, {}}).is_settled;
}

Compiled Checker::compiled(const Roots& roots) const {
  return states_.contains({roots, {}}) ? states_.at({roots, {}}).compiled : Compiled();
}

std::map<Path, std::vector<const Problem*>> Checker::problems() const {
  std::map<Path, std::vector<const Problem*>> by_file;
  for (const auto& each : states_) {
    for (const Problem& problem : each.second.problems) {
      // Two grammars may share a file.
      std::vector<const Problem*>& others = by_file[problem.place.document->path()];
      if (std::ranges::none_of(others,
                               [&](const Problem* other) { return other->is_same(problem); })) {
        others.push_back(&problem);
      }
    }
  }
  return by_file;
}

}  // namespace ffddm::editing
