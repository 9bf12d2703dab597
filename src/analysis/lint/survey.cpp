// Reads the exact answers of liveness.hpp off a closure. One that is cut short still proves the
// cycles that it has.
#include <algorithm>
#include <map>
#include <set>

#include "runtime/chart/crowding.hpp"
#include "src/analysis/generate/generate.hpp"
#include "src/analysis/generate/lengths.hpp"
#include "src/analysis/lint/liveness.hpp"

namespace ffddm::lint {
namespace {

using generate::Closure;

/// About 300,000 unifications, for all attempts together.
constexpr std::uint64_t kSurveyWork = 300'000'000;
constexpr std::uint64_t kWorkPerEntry = 2000;
/// Terms that keep the solver busy are growing, and such a closure will hardly end.
constexpr std::uint64_t kWorkPerSearch = 4'000'000;
constexpr std::size_t kMaxBytes = std::size_t{512} << 20;
constexpr std::size_t kMaxCycles = 10;

/// Searches depth first, from each term down to the parts that cover all its words.
class CycleFinder {
 public:
  explicit CycleFinder(const Closure& closure)
      : closure_(closure), states_(closure.records().size()) {}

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
    /// Each link has two sides to try.
    std::size_t sides_tried = 0;
    /// The rule that takes the next term on the path as a daughter; kNo if that is a remainder.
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
    const auto& links = closure_[visit.term].links;
    if (visit.sides_tried == 2 * links.size()) {
      states_[raw(visit.term)] = State::done;
      path_.pop_back();
      return;
    }
    const auto [remainder, category] = links[visit.sides_tried / 2];
    const bool to_daughter = visit.sides_tried++ % 2 == 0;
    if (closure_[to_daughter ? remainder : category].shortest != 0) {
      return;
    }
    visit.rule = to_daughter ? closure_[remainder].rule : kNo<RuleId>;
    const TermId part = to_daughter ? category : remainder;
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

  const Closure& closure_;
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

void read_lives(const Closure& closure, Survey& survey) {
  const std::vector<bool> finished = find_finished(closure);
  const std::vector<bool> useful = find_useful_terms(closure);
  const auto life_of = [&](TermId term) {
    if (term == kNo<TermId> || !finished[raw(term)]) {
      return Life::unbuilt;
    }
    return useful[raw(term)] ? Life::possible : Life::useless;
  };
  for (std::uint32_t rule = 0; rule < closure.program().rules.size(); ++rule) {
    survey.rules.push_back(life_of(closure.term_of(RuleId{rule})));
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
    std::optional<Closure> closure;
    try {
      closure.emplace(grammar, reach, checkpoint);
      while (!closure->is_finished()) {
        checkpoint(*closure);
        closure->add_level();
      }
      read_lives(*closure, survey);
    } catch (const OutputNeeded&) {
      was_crowded = was_crowded || (closure && is_crowded(*closure));
      throw;
    } catch (const LimitError&) {
      survey.endless_rule = closure ? closure->endless_rule() : kNo<RuleId>;
    }
    if (closure) {
      survey.cycles = CycleFinder(*closure).run();
    }
    if (closure && !survey.is_complete && (was_crowded || is_crowded(*closure))) {
      for (const auto [path, rule] : reach.endless_looks()) {
        survey.unpacked.push_back({reach.name_of(path), rule});
      }
    }
    return survey;
  });
}

}  // namespace ffddm::lint
