#include "runtime/chart/lexical_filter.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

#include "runtime/mapping/rewriting.hpp"
#include "runtime/solver/opaque.hpp"

namespace ffddm {
namespace {

/// About what a fitting or a verdict takes.
constexpr std::size_t kBytesPerFinding = 120;

/// The automaton's solver heeds type constraints while this lasts, and is left with an empty heap.
class BorrowedSolver {
 public:
  explicit BorrowedSolver(Solver& solver)
      : solver_(solver), was_ignoring_(solver.reducer().constraints() == nullptr) {
    solver.reducer().ignore_constraints(false);
  }
  BorrowedSolver(const BorrowedSolver&) = delete;
  BorrowedSolver& operator=(const BorrowedSolver&) = delete;
  ~BorrowedSolver() {
    solver_.heap().clear();
    solver_.reducer().ignore_constraints(was_ignoring_);
  }

 private:
  Solver& solver_;
  bool was_ignoring_;
};

}  // namespace

class LexicalFilter::Sentence : public Rewriting {
 public:
  Sentence(LexicalFilter& owner, const Lattice& words)
      : Rewriting(owner.tests_.rules(), static_cast<std::uint32_t>(words.tokens.size())),
        owner_(owner),
        tests_(owner.tests_),
        words_(words) {}

  std::vector<Kept> filter(std::span<const Arc> arcs, WordForests& forests) && {
    std::vector<Kept> kept(arcs.size());
    std::vector<std::pair<std::size_t, std::size_t>> places;
    for (const std::size_t i : in_order(arcs)) {
      const WordForest& forest = forests[find_forest(arcs[i], forests)];
      for (const WordForest::Link& link : forest.links) {
        if (const WordForest::State& state = forest.states[link.state]; state.spelling == 0) {
          add({arcs[i].start, arcs[i].end}, raw(state.category));
          places.emplace_back(i, kept[i].size());
          kept[i].push_back(false);
        }
      }
    }
    const BorrowedSolver borrowed(owner_.solver_);
    run();
    for (const std::uint32_t item : lattice().items()) {
      kept[places[item].first][places[item].second] = true;
    }
    return kept;
  }

 private:
  /// Which of two rivals stays must not depend on the order of the arcs, or on the words' numbers.
  [[nodiscard]] std::vector<std::size_t> in_order(std::span<const Arc> arcs) const {
    std::vector<std::size_t> order(arcs.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::size_t i) {
      const Arc& arc = arcs[i];
      return std::tuple(arc.start, arc.end, !words_.entries_of(arc).empty(), arc.first_added,
                        words_.words->spelling_of(arc.word));
    });
    return order;
  }

  std::uint32_t find_forest(const Arc& arc, WordForests& forests) const {
    const WordGraph* const own = words_.words->own_graph(arc.word);
    return own != nullptr ? forests.find(*own, words_.entries_of(arc))
                          : forests.find(words_.words->graph_of(arc.word), {});
  }

  bool fits(std::uint32_t rule, std::uint32_t item, Value value) override {
    const Fitting& fitting = owner_.inspect(TermId{value})[rule];
    for (std::size_t i = 0; fitting.items[item] && i < fitting.texts.size(); ++i) {
      if (tests_.rules()[rule].patterns[i].item == item &&
          (fitting.texts[i] == kNo<SymbolId> ||
           !tests_.patterns(rule)[i].expression.match(
               tests_.paths().text_of(fitting.texts[i], words_.additions.get())))) {
        return false;
      }
    }
    return fitting.items[item];
  }

  bool holds(std::uint32_t rule, const Tuple& tuple, std::vector<Value>& /*outputs*/) override {
    std::vector<TermId> categories;
    std::ranges::transform(tuple, std::back_inserter(categories),
                           [&](std::uint32_t item) { return TermId{value_of(item)}; });
    auto key = std::pair(rule, std::move(categories));
    if (const auto known = owner_.verdicts_.find(key); known != owner_.verdicts_.end()) {
      return known->second;
    }
    const bool verdict = owner_.unify(rule, key.second);
    owner_.bytes_ += kBytesPerFinding;
    return owner_.verdicts_[std::move(key)] = verdict;
  }

  LexicalFilter& owner_;
  RuleTests& tests_;
  const Lattice& words_;
};

LexicalFilter::LexicalFilter(BaseAutomaton& automaton)
    : automaton_(automaton),
      solver_(automaton.solver()),
      tests_(automaton.grammar().program, setting::kMapWords, solver_) {}

std::vector<LexicalFilter::Kept> LexicalFilter::filter(std::span<const Arc> arcs,
                                                       const Lattice& lattice,
                                                       WordForests& forests) {
  return Sentence(*this, lattice).filter(arcs, forests);
}

const std::vector<LexicalFilter::Fitting>& LexicalFilter::inspect(TermId category) {
  if (const auto known = fittings_.find(category); known != fittings_.end()) {
    return known->second;
  }
  const auto rules = static_cast<std::uint32_t>(tests_.rules().size());
  for (std::uint32_t rule = 0; rule < rules; ++rule) {
    tests_.solved(rule);
  }
  solver_.heap().clear();
  Addresses goals;
  const Address value = automaton_.load_word(category, goals);
  std::vector<Fitting> fittings;
  for (std::uint32_t rule = 0; rule < rules; ++rule) {
    fittings.push_back(inspect(value, rule));
  }
  bytes_ += rules * kBytesPerFinding;
  return fittings_[category] = std::move(fittings);
}

LexicalFilter::Fitting LexicalFilter::inspect(Address category, std::uint32_t rule) {
  Heap& heap = solver_.heap();
  const MappingRule& written = tests_.rules()[rule];
  const Block solved = tests_.solved(rule);
  Fitting fitting;
  for (std::uint32_t item = 0; item < written.items.size(); ++item) {
    fitting.items.push_back(solved &&
                            may_unify(solved.root(item), heap.term(category), heap.domains()));
  }
  for (std::size_t i = 0; i < written.patterns.size(); ++i) {
    const std::optional<Term> text =
        fitting.items[written.patterns[i].item]
            ? tests_.paths().find(heap.term(category), tests_.patterns(rule)[i].path)
            : std::nullopt;
    if (text && is_opaque(text->cell())) {
      throw_needed(heap, *text);
    }
    fitting.texts.push_back(text && text->is_atom() ? text->symbol() : kNo<SymbolId>);
  }
  return fitting;
}

bool LexicalFilter::unify(std::uint32_t rule, const std::vector<TermId>& categories) {
  Heap& heap = solver_.heap();
  heap.clear();
  Addresses goals;
  const Heap::Instance copy = heap.load(tests_.solved(rule));
  copy.append_goals(goals);
  for (std::uint32_t item = 0; item < categories.size(); ++item) {
    if (!heap.unify(copy.root(item), automaton_.load_word(categories[item], goals))) {
      return false;
    }
  }
  return solver_.satisfiable(goals);
}

}  // namespace ffddm
