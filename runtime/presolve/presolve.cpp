#include "runtime/presolve/presolve.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "runtime/chart/graph_chart.hpp"
#include "runtime/presolve/collection.hpp"
#include "runtime/presolve/entry_classes.hpp"
#include "runtime/presolve/likely_steps.hpp"
#include "runtime/program/reserved.hpp"

namespace ffddm {
namespace {

// docs/lcgr.md states the room.
constexpr std::size_t kMaxPresolvedBytes = 5'000'000;
constexpr std::size_t kBytesPerProgramCell = 160;
constexpr std::uint32_t kMaxEntryClasses = 8192;

/// Work is counted in the cells that are packed, and an attempt adds some for itself.
constexpr std::uint64_t kWorkPerByte = 3;
constexpr std::uint64_t kWorkPerAttempt = 32;
/// A limit is slow to reach, so this many of them use up all the work.
constexpr std::uint64_t kMaxLimits = 4;

/// Steps are taken in rounds, each of which lowers the least worth by this factor.
constexpr float kLowering = 0.8F;
constexpr int kRounds = 100;

class Presolver {
 public:
  explicit Presolver(const Grammar::Data& grammar)
      : grammar_(grammar),
        max_bytes_(
            std::min(kMaxPresolvedBytes, kBytesPerProgramCell * grammar.program.cells.size())),
        reach_(grammar),
        automaton_(grammar, reach_),
        collection_(automaton_, reach_),
        likely_(automaton_, collection_) {}

  Presolved run() && {
    automaton_.solver().begin_task([this] {
      if (!has_room()) {
        throw LimitError("enough has been solved");
      }
    });
    Table<PresolvedId, RuleId> rules;
    for (std::uint32_t rule = 0; rule < grammar_.program.rules.size(); ++rule) {
      likely_.add_rule(rules[rules.add(solve([&] { return automaton_.rule(RuleId{rule}); }))]);
    }
    const EntryClasses found = find_classes();
    Table<PresolvedId, EntryId> entries = solve_words(found);
    // Otherwise each class has too small a share of a text for any step to be likely.
    if (found.classes.size() < kMaxEntryClasses) {
      take_steps();
    }
    Presolved tables = std::move(collection_).finish();
    tables.rules = std::move(rules);
    tables.entries = std::move(entries);
    return tables;
  }

 private:
  bool has_room() {
    return collection_.bytes() < max_bytes_ &&
           automaton_.solver().packer().cells_packed() + other_work_ < kWorkPerByte * max_bytes_;
  }

  /// Adds the term that `make` gives to the collection, if it can.
  template <typename Make>
  PresolvedId solve(Make make) {
    other_work_ += kWorkPerAttempt;
    try {
      return has_room() ? collection_.add(make()) : kUnsolved;
    } catch (const OutputNeeded&) {
      other_work_ += kWorkPerAttempt * kWorkPerAttempt;
    } catch (const LimitError&) {
      other_work_ += kWorkPerByte * max_bytes_ / kMaxLimits;
    }
    return kUnsolved;
  }

  PresolvedId solve_entry(EntryId entry) {
    const auto [known, is_new] = solved_entries_.try_emplace(entry);
    if (is_new) {
      known.value() = solve([&] { return automaton_.entry(entry); });
    }
    return known->second;
  }

  EntryClasses find_classes() {
    return find_entry_classes(automaton_.solver(), kMaxEntryClasses, [&](EntryId entry) {
      const PresolvedId term = solve_entry(entry);
      return is_term(term) ? automaton_.block(collection_.term(term)) : Block();
    });
  }

  // A large class is met more often than a small one, but far from in proportion: the commonest
  // words of a language are each in a class of their own.
  Table<PresolvedId, EntryId> solve_words(const EntryClasses& found) {
    std::vector<std::pair<PresolvedId, float>> words;
    for (const auto [first, size] : found.classes) {
      words.emplace_back(solve_entry(first), std::sqrt(static_cast<float>(size)));
    }
    for (const Word& word : grammar_.lexicon.words) {
      if (word.in_rules != 0) {
        words.emplace_back(solve([&] { return automaton_.literal(word.text); }), 1);
      }
    }
    float sum = 0;
    for (const auto& [term, weight] : words) {
      sum += weight;
    }
    for (const auto& [term, weight] : words) {
      likely_.add_word(term, weight / sum);
    }
    Table<PresolvedId, EntryId> entries;
    for (const std::uint32_t number : found.class_of) {
      entries.add(number < found.classes.size() ? words[number].first : kUnsolved);
    }
    return entries;
  }

  void take_steps() {
    float least = 1;
    for (int round = 0; round < kRounds && has_room(); ++round, least *= kLowering) {
      for (const LikelySteps::Step& step : likely_.next(least)) {
        const PresolvedId result = solve([&] {
          return automaton_.apply(collection_.term(step.remainder),
                                  collection_.term(step.category));
        });
        collection_.add_step(step.remainder, step.category, result);
        likely_.add_result(step, result);
      }
    }
  }

  const Grammar::Data& grammar_;
  std::size_t max_bytes_;
  std::uint64_t other_work_ = 0;
  Reach reach_;
  Automaton automaton_;
  Collection collection_;
  LikelySteps likely_;
  tsl::robin_map<EntryId, PresolvedId> solved_entries_;
};

/// Apart from sets of atoms, which need no search. Graphs also do without one for the start, and no
/// chart uses the macros that are only for output.
bool has_disjunctions(const Program& program, bool has_graphs) {
  const auto is_atom_fact = [&](Range clause) {
    return clause.count == Block::kFirstRoot + 1 && Block(program.cells[clause]).root_count() == 1;
  };
  return std::ranges::any_of(program.predicates, [&](const Predicate& predicate) {
    const std::string_view name = program.name(predicate.name);
    if (name == reserved::kAnalysisField || name == reserved::kAnalysisTemplate) {
      return false;
    }
    const auto is_harmless = [&] {
      const PredicateId id{
          static_cast<std::uint32_t>(&predicate - program.predicates.rows().data())};
      return id == program.start || id == program.settings || reserved::is_macro(name);
    };
    return predicate.clauses.count > 1 && !(has_graphs && is_harmless()) &&
           !std::ranges::all_of(program.clauses[predicate.clauses], is_atom_fact);
  });
}

}  // namespace

Presolved presolve(const Grammar::Data& grammar) {
  const bool has_graphs = GraphChart::suits(grammar);
  const bool repays = grammar.is_expanded ||
                      (!grammar.program.constraints.empty() && !has_graphs) ||
                      has_disjunctions(grammar.program, has_graphs);
  return repays && !grammar.program.closings ? Presolver(grammar).run() : Presolved();
}

}  // namespace ffddm
