#include "runtime/chart/graph_chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "runtime/chart/beam.hpp"
#include "runtime/chart/graph_automaton.hpp"
#include "runtime/graphs/parting.hpp"

namespace ffddm {

struct GraphChart::State {
  /// Calls `work` once there is a chart, and again after each lesson. False if it needs the solver.
  template <typename Work>
  bool attempt(Work work) {
    ++attempts;
    for (;; forget_phrases()) {
      try {
        prepare();
        work();
        return true;
      } catch (const graphs::Relearnt&) {
        check();
        continue;
      } catch (const graphs::NeedsSolver&) {
        is_hopeless = !stepper;
      } catch (const EndlessGrowth&) {
        // The solver may find that it is a cycle, and otherwise says what is wrong.
      } catch (const EndlessWord&) {
        // The same.
      }
      ++misses;
      forget();
      return false;
    }
  }

  void prepare() {
    if (!lessons) {
      lessons.emplace(grammar, shortcuts.output_only);
    }
    if (!stepper) {
      stepper.emplace(grammar.program, *lessons, shortcuts.output_only);
    }
    if (!chart) {
      automaton.emplace(grammar, *stepper, lessons->screener, lexical_steps, shortcuts.quick_check);
      chart.emplace(*automaton, shortcuts, [this] { check(); });
    }
  }

  void check() const { checkpoint(chart ? chart->cache_bytes() + chart->sentence_bytes() : 0); }

  void forget_phrases() {
    unifications += automaton ? automaton->work().unifications : 0;
    chart.reset();
    automaton.reset();
  }

  void forget() {
    forget_phrases();
    stepper.reset();
    lexical_steps = GraphAutomaton::LexicalSteps();
  }

  const Grammar::Data& grammar;
  Parser::Shortcuts shortcuts;
  std::function<void(std::size_t)> checkpoint;

  std::optional<graphs::Lessons> lessons;
  std::optional<graphs::Stepper> stepper;
  GraphAutomaton::LexicalSteps lexical_steps;
  std::optional<GraphAutomaton> automaton;
  std::optional<Chart> chart;

  /// Those of the automata that are gone, and those that have been reported.
  std::uint64_t unifications = 0;
  std::uint64_t reported = 0;
  std::uint64_t attempts = 0;
  std::uint64_t misses = 0;
  /// The rules themselves need the solver.
  bool is_hopeless = false;
};

bool GraphChart::suits(const Grammar::Data& grammar) {
  const Program& program = grammar.program;
  return !program.constraints.empty() && !program.closings &&
         grammar.index.backbone.empty_rules.empty() &&
         std::ranges::all_of(program.daughters,
                             [](const Daughter& each) { return each.is_word == 0; });
}

GraphChart::GraphChart(const Grammar::Data& grammar, const Parser::Shortcuts& shortcuts,
                       std::function<void(std::size_t)> checkpoint)
    : state_(new State{grammar, shortcuts, std::move(checkpoint)}) {}

GraphChart::~GraphChart() = default;

std::optional<std::vector<bool>> GraphChart::judge(const WordGraph& word,
                                                   std::span<const AddedEntry> added) {
  std::optional<std::vector<bool>> is_allowed;
  state_->attempt([&] { is_allowed = state_->chart->word_forests().judge(word, added); });
  return is_allowed;
}

// A sentence that looked at all of a growing value must not spoil the packing of those after it.
bool GraphChart::fill(const Lattice& lattice, Forest& forest, Statistics& statistics) {
  constexpr Chart::Patience kWithGrowth{.unifications = 5'000, .edges = 400};
  bool is_filled = false;
  const auto fill_with = [&](Chart::Patience patience) {
    return state_->attempt(
        [&] { is_filled = state_->chart->fill(lattice, patience, forest, statistics); });
  };
  const bool is_wary = state_->lessons && state_->lessons->sites.keeps_growth();
  if (!fill_with(is_wary ? kWithGrowth : Chart::Patience())) {
    return false;
  }
  if (!is_filled) {
    forget();
    state_->lessons.reset();
    if (!fill_with({})) {
      return false;
    }
  }
  const std::uint64_t all = state_->unifications + state_->automaton->work().unifications;
  statistics.unifications = all - std::exchange(state_->reported, all);
  return true;
}

bool GraphChart::fill_partly(const Lattice& lattice, Forest& forest) {
  bool has_parses = false;
  state_->attempt([&] {
    has_parses = find_some_parses(*state_->automaton, lattice, state_->checkpoint, forest);
  });
  return has_parses;
}

bool GraphChart::is_useless() const {
  // A miss throws all the values away, and so costs as much as many sentences.
  constexpr std::uint64_t kFewestMisses = 3;
  constexpr std::uint64_t kAttemptsPerMiss = 40;
  return state_->is_hopeless ||
         state_->misses >= kFewestMisses + state_->attempts / kAttemptsPerMiss;
}

std::string GraphChart::crowding() {
  if (!state_->chart || state_->chart->crowd().edges == 0) {
    return "";
  }
  const Crowd& crowd = state_->chart->crowd();
  std::vector<graphs::Value> sample;
  for (const TermId category : crowd.sample) {
    sample.push_back(state_->automaton->value(category));
  }
  const std::string path =
      graphs::parting_path(sample, state_->stepper->values(), state_->lessons->sorts);
  return fmt::format("{} {}", crowd.opening(), path.empty() ? "their types" : "<" + path + ">");
}

std::size_t GraphChart::trim(std::size_t room) {
  // Large structures seldom come again, and a larger table is slower to search.
  constexpr std::size_t kMostBytes = std::size_t{64} << 20;
  const std::size_t bytes = state_->chart ? state_->chart->cache_bytes() : 0;
  if (bytes > std::min(room, kMostBytes)) {
    forget();
  }
  return bytes;
}

void GraphChart::forget_words() {
  if (state_->chart) {
    state_->chart->forget_words();
  }
}

void GraphChart::forget() { state_->forget(); }

}  // namespace ffddm
