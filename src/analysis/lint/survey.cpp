// Reads the exact answers of liveness.hpp off a closure. One that is cut short still proves the
// cycles that it has.
#include <algorithm>
#include <iterator>
#include <map>
#include <set>

#include "runtime/chart/crowding.hpp"
#include "src/analysis/generate/generate.hpp"
#include "src/analysis/generate/lengths.hpp"
#include "src/analysis/lint/liveness.hpp"

namespace ffddm::lint {
namespace {

using generate::Closure;
using generate::Forms;

/// About 300,000 unifications, for all attempts together.
constexpr std::uint64_t kSurveyWork = 300'000'000;
constexpr std::uint64_t kWorkPerEntry = 2000;
/// Terms that keep the solver busy are growing, and such a closure will hardly end.
constexpr std::uint64_t kWorkPerSearch = 4'000'000;
constexpr std::size_t kMaxBytes = std::size_t{512} << 20;
constexpr std::size_t kMaxCycles = 10;

/// A part that covers all the words of a term.
struct Descent {
  TermId part;
  /// The rule that takes it as a daughter; kNo if it is a remainder.
  RuleId rule;
};
/// By term.
using Descents = std::vector<std::vector<Descent>>;

Descents descents_of_phrases(const Closure& closure) {
  Descents descents(closure.records().size());
  for (std::uint32_t term = 0; term < descents.size(); ++term) {
    for (const auto [remainder, category] : closure[TermId{term}].links) {
      if (closure[remainder].shortest == 0) {
        descents[term].push_back({category, closure[remainder].rule});
      }
      if (closure[category].shortest == 0) {
        descents[term].push_back({remainder, kNo<RuleId>});
      }
    }
  }
  return descents;
}

/// By the lexical rules that apply, or only by those that change no spelling.
Descents descents_of_words(const Closure& closure, bool only_plain) {
  const Program& program = closure.program();
  Descents descents(closure.records().size());
  closure.forms().for_each_category([&](TermId category, std::span<const Forms::Step> steps) {
    for (const Forms::Step& step : steps) {
      if (step.applies && raw(step.result) < descents.size() &&
          (!only_plain || is_plain(program, *program.lexical_rule(step.rule)))) {
        descents[raw(step.result)].push_back({category, step.rule});
      }
    }
  });
  return descents;
}

/// Searches depth first.
class CycleFinder {
 public:
  explicit CycleFinder(Descents descents)
      : descents_(std::move(descents)), states_(descents_.size()) {}

  std::vector<std::vector<RuleId>> run() {
    for (std::uint32_t term = 0; term < states_.size(); ++term) {
      enter(TermId{term});
      while (!path_.empty() && cycles_.size() < kMaxCycles) {
        step();
      }
    }
    return cycles_;
  }

 private:
  enum class State : std::uint8_t { unseen, on_path, done };

  struct Visit {
    TermId term;
    std::size_t tried = 0;
    /// That of the descent to the next term on the path.
    RuleId rule = kNo<RuleId>;
  };

  void enter(TermId term) {
    if (states_[raw(term)] == State::unseen) {
      states_[raw(term)] = State::on_path;
      path_.push_back({term});
    }
  }

  void step() {
    Visit& visit = path_.back();
    if (visit.tried == descents_[raw(visit.term)].size()) {
      states_[raw(visit.term)] = State::done;
      path_.pop_back();
      return;
    }
    const auto [part, rule] = descents_[raw(visit.term)][visit.tried++];
    visit.rule = rule;
    if (states_[raw(part)] == State::on_path) {
      add_cycle(part);
    }
    enter(part);
  }

  /// A cycle through a rule that has been named already would tell nothing new.
  void add_cycle(TermId first) {
    std::vector<RuleId> rules;
    for (auto visit = path_.rbegin();; ++visit) {
      if (named_.contains(visit->rule)) {
        return;
      }
      if (visit->rule != kNo<RuleId> && std::ranges::count(rules, visit->rule) == 0) {
        rules.push_back(visit->rule);
      }
      if (visit->term == first) {
        break;
      }
    }
    std::rotate(rules.begin(), std::ranges::min_element(rules), rules.end());
    named_.insert(rules.begin(), rules.end());
    cycles_.push_back(std::move(rules));
  }

  Descents descents_;
  std::vector<State> states_;
  std::vector<Visit> path_;
  std::set<RuleId> named_;
  std::vector<std::vector<RuleId>> cycles_;
};

/// By term: whether it is a category, or a remainder that can be finished.
std::vector<bool> find_finished(const Closure& closure) {
  std::vector<bool> finished(closure.records().size());
  std::vector<TermId> pending;
  for (std::uint32_t term = 0; term < finished.size(); ++term) {
    if (closure.dot(TermId{term}) == kNo<DotId>) {
      finished[term] = true;
      pending.push_back(TermId{term});
    }
  }
  while (!pending.empty()) {
    const TermId term = pending.back();
    pending.pop_back();
    for (const Closure::Link link : closure[term].links) {
      if (!finished[raw(link.remainder)]) {
        finished[raw(link.remainder)] = true;
        pending.push_back(link.remainder);
      }
    }
  }
  return finished;
}

/// Whether very many categories have the same number of words in their shortest phrase.
bool is_crowded(const Closure& closure) {
  std::map<std::size_t, std::uint32_t> by_length;
  for (std::uint32_t term = 0; term < closure.records().size(); ++term) {
    const std::size_t words = closure[TermId{term}].shortest;
    if (closure.dot(TermId{term}) == kNo<DotId> && words >= Crowd::kFewestWords &&
        words <= generate::kMaxWords && ++by_length[words] >= Crowd::kFewestEdges) {
      return true;
    }
  }
  return false;
}

/// Marks the stems of the useful words. Returns the lexical rules that are a part of one.
std::set<RuleId> find_useful_parts(const Closure& closure, std::vector<bool>& useful) {
  const Descents descents = descents_of_words(closure, false);
  std::vector<std::uint32_t> pending;
  for (std::uint32_t term = 0; term < useful.size(); ++term) {
    if (useful[term]) {
      pending.push_back(term);
    }
  }
  std::set<RuleId> rules;
  while (!pending.empty()) {
    const std::uint32_t term = pending.back();
    pending.pop_back();
    for (const auto [part, rule] : descents[term]) {
      rules.insert(rule);
      if (!useful[raw(part)]) {
        useful[raw(part)] = true;
        pending.push_back(raw(part));
      }
    }
  }
  return rules;
}

void read_lexical_rules(const Closure& closure, Survey& survey) {
  const Program& program = closure.program();
  survey.lexical_rules.assign(program.lexical_rules.size(), Survey::Use::none);
  closure.forms().for_each_category([&](TermId, std::span<const Forms::Step> steps) {
    for (const Forms::Step& step : steps) {
      Survey::Use& use = survey.lexical_rules[raw(step.rule) - program.first_lexical_rule()];
      use = std::max(use, step.applies ? Survey::Use::applies : Survey::Use::fits_no_spelling);
    }
  });
}

void read_lives(const Closure& closure, Survey& survey) {
  const std::vector<bool> finished = find_finished(closure);
  std::vector<bool> useful = find_useful_terms(closure);
  const std::set<RuleId> useful_rules = find_useful_parts(closure, useful);
  const auto life_of = [&](TermId term) {
    if (term == kNo<TermId> || !finished[raw(term)]) {
      return Life::unbuilt;
    }
    return useful[raw(term)] ? Life::possible : Life::useless;
  };
  for (std::uint32_t rule = 0; rule < closure.program().first_lexical_rule(); ++rule) {
    survey.rules.push_back(life_of(closure.term_of(RuleId{rule})));
  }
  while (survey.rules.size() < closure.program().rules.size()) {
    const auto rule = static_cast<RuleId>(survey.rules.size());
    survey.rules.push_back(useful_rules.contains(rule) ? Life::possible : Life::useless);
  }
  for (std::uint32_t entry = 0; entry < closure.program().entries.size(); ++entry) {
    survey.entries.push_back(life_of(closure.term_of(EntryId{entry})));
  }
  survey.is_complete = true;
}

}  // namespace

Survey make_survey(const Grammar::Data& grammar) {
  std::uint64_t spent = 0;
  bool was_crowded = false;
  Reach reach(grammar);
  return reach.retry([&] {
    const std::uint64_t before = spent;
    const auto checkpoint = [&](const Closure& closure) {
      spent = before + closure.work() + kWorkPerSearch * closure.searches();
      if (spent > kSurveyWork + kWorkPerEntry * grammar.program.entries.size() ||
          closure.bytes() > kMaxBytes || closure.level_count() > generate::kMaxWords) {
        throw LimitError("the closure is too large");
      }
    };
    Survey survey;
    Closure closure(grammar, reach, checkpoint, {}, generate::Spelling::generous);
    try {
      while (!closure.is_finished()) {
        checkpoint(closure);
        closure.add_level();
      }
      read_lives(closure, survey);
    } catch (const OutputNeeded&) {
      was_crowded = was_crowded || is_crowded(closure);
      throw;
    } catch (const LimitError&) {
      survey.endless_rule = closure.endless_rule();
    }
    if (closure.level_count() > 0) {
      read_lexical_rules(closure, survey);
    }
    survey.cycles = CycleFinder(descents_of_phrases(closure)).run();
    std::ranges::move(CycleFinder(descents_of_words(closure, true)).run(),
                      std::back_inserter(survey.cycles));
    if (!survey.is_complete && (was_crowded || is_crowded(closure))) {
      for (const auto [path, rule] : reach.endless_looks()) {
        survey.unpacked.push_back({reach.name_of(path), rule});
      }
    }
    return survey;
  });
}

}  // namespace ffddm::lint
