#include "src/analysis/realize/term_search.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "runtime/base/watch.hpp"
#include "src/analysis/realize/cases.hpp"
#include "src/analysis/realize/term_target.hpp"

namespace ffddm::realize {
namespace {

/// A grammar is small if its rules times its classes of entries are no more than the first, and
/// building all its phrases takes no more steps than the second. docs/generation.md states both.
constexpr std::size_t kMostPairs = 20'000;
constexpr std::uint64_t kStepsOfSmallGrammar = 100'000;
constexpr std::uint64_t kStepsWithAllPhrases = 200'000;
/// If a grammar builds meanings at other features too, those must fit once this many have not done.
constexpr std::uint64_t kStepsBySitesAlone = 20'000;
/// Logic expressions are not packed, and a word such as `does` can be applied without end.
constexpr std::uint64_t kStepsOfLogic = 200'000;
constexpr std::uint32_t kHeightPerAtom = 8;

bool may_be_small(const TermGrammar& grammar) {
  return grammar.index.classes().size() * grammar.automaton.grammar().program.rules.size() <=
         kMostPairs;
}

class TermGuide final : public Guide {
 public:
  TermGuide(TermGrammar& grammar, const BlockCells& cells, const Value& value,
            meanings::NewAtoms& atoms, std::string path, bool keeps_all,
            std::set<SymbolId> workplaces = {})
      : grammar_(grammar),
        atoms_(atoms),
        target_(cells, value, atoms, grammar.values, grammar.habits, grammar.reach.types(),
                grammar.automaton.solver().heap().domains()),
        path_(std::move(path)),
        workplaces_(std::move(workplaces)),
        keeps_all_(keeps_all),
        is_large_(!may_be_small(grammar)),
        named_(grammar.index.named_by(target_.names())) {}

  [[nodiscard]] std::size_t atom_count() const { return target_.names().size(); }

  BaseAutomaton& automaton() override { return grammar_.automaton; }

  std::vector<Stems> stems() override {
    std::vector<Stems> stems;
    for (const EntryId& entry : named_) {
      add_stems(grammar_.shapes_of(entry), {.entries = {&entry, 1}}, stems);
    }
    for (const std::vector<EntryId>& members : grammar_.index.classes()) {
      if (const EntryId first = stand_in(members, named_); first != kNo<EntryId>) {
        add_stems(grammar_.shapes_of(first), {.entries = members, .others = named_}, stems);
      }
    }
    made_ = grammar_.tokens.entries_for(target_.names(), grammar_.index, grammar_.values, atoms_);
    for (const auto& [entry, is_sample] : made_) {
      add_stems(grammar_.shapes_of(grammar_.automaton.entry(entry)),
                {.entries = {&entry.base, 1}, .text = entry.word, .is_sample = is_sample}, stems);
    }
    return stems;
  }

  std::span<const CoverId> covers_of(RuleId /*rule*/) override { return kNoCover; }
  std::optional<CoverId> join(CoverId left, CoverId /*right*/) override { return left; }
  [[nodiscard]] bool is_whole(CoverId /*cover*/) const override { return true; }

  void add_cases(TermId term, CoverId /*cover*/, bool is_word, std::vector<Case>& cases) override {
    const std::uint64_t key = pair_key(raw(term), is_word ? 1 : 0);
    if (const auto known = known_.find(key); known != known_.end()) {
      const auto same = std::span(known_cases_).subspan(known->second.first, known->second.count);
      cases.insert(cases.end(), same.begin(), same.end());
      return;
    }
    const auto first = static_cast<std::uint32_t>(known_cases_.size());
    for (const TermGrammar::Shape& shape : grammar_.shapes_of(term)) {
      if (const std::optional<Case> one = case_of(shape, is_word)) {
        cases.push_back(known_cases_.emplace_back(*one));
      }
    }
    known_[key] = {first, static_cast<std::uint32_t>(known_cases_.size()) - first};
  }

  // It pays only in a large grammar.
  bool may_take(TermId remainder, RuleId rule) override {
    if (!is_large_) {
      return true;
    }
    Automaton& steps = grammar_.automaton;
    const TermId mother = grammar_.mother_of(rule);
    if (mother == kNo<TermId> || remainder == kNo<TermId>) {
      return mother != kNo<TermId> && steps.accepts(mother);
    }
    return steps.signature(remainder).may_unify(steps.signature(mother)) &&
           std::ranges::any_of(
               grammar_.shapes_of(steps.advance(remainder, mother)), [&](const auto& shape) {
                 return std::ranges::all_of(
                     shape.sites, [&](const Cell* site) { return target_.fits(Term(site)); });
               });
  }

  [[nodiscard]] bool inflects_strays() const override { return !is_large_; }
  TermId skip_daughter(TermId remainder) override {
    return keeps_all_ ? kNo<TermId> : grammar_.skip_daughter(remainder);
  }

  bool is_sentence(TermId category) override {
    return std::ranges::any_of(grammar_.roots_of(category), [&](const BlockCells& cells) {
      const Block root(cells);
      std::vector<const Cell*> undecided;
      for (std::uint32_t i = 0; i < root.goal_count(); ++i) {
        add_identities(root.root(1 + i), undecided);
      }
      bool is_reached = false;
      const Cell* const site = grammar_.sites.own(root.root(0), is_reached);
      return target_.is_whole(Term(site != nullptr ? site : &kUnbound), undecided);
    });
  }

  std::string describe_gap(std::span<const Case> phrases) override {
    std::vector<Term> values;
    for (const Case& phrase : phrases) {
      for (const Cell* const site :
           grammar_.sites.all(grammar_.automaton.block(phrase.term).root(0))) {
        values.emplace_back(site);
      }
    }
    return target_.describe_gap(values, path_);
  }

 private:
  static constexpr std::array<CoverId, 1> kNoCover{};

  void add_stems(const std::vector<TermGrammar::Shape>& shapes, Stems like,
                 std::vector<Stems>& stems) {
    for (const TermGrammar::Shape& shape : shapes) {
      if (const std::optional<Case> one = case_of(shape, true)) {
        like.category = *one;
        stems.push_back(like);
      }
    }
  }

  std::optional<Case> case_of(const TermGrammar::Shape& shape, bool is_word) {
    std::vector<const Cell*> foreign;
    const bool is_sealed = is_large_ && !grammar_.habits.extends && !grammar_.habits.unwraps_all;
    for (const Cell* const site : shape.sites) {
      if (!target_.fits(Term(site), is_sealed ? &shape.fillable : nullptr)) {
        if (!is_word && !keeps_all_) {
          return std::nullopt;
        }
        add_foreign(site, foreign);
      }
    }
    for (const Cell* const place :
         workplaces_.empty()
             ? std::vector<const Cell*>()
             : grammar_.sites.at(grammar_.automaton.block(shape.term).root(0), workplaces_)) {
      if (!target_.fits(Term(place))) {
        if (!is_word) {
          return std::nullopt;
        }
        foreign.push_back(place);
      }
    }
    const TermId term =
        foreign.empty() ? shape.term
                        : grammar_.with_cell(shape.term, foreign, keeps_all_ ? kUnbound : kForeign);
    return term == kNo<TermId> ? std::nullopt
                               : std::optional(Case{term, {}, !foreign.empty() && !keeps_all_});
  }

  /// A structure that rules take apart must stay for them, so it loses only its arguments.
  void add_foreign(const Cell* site, std::vector<const Cell*>& places) {
    const Term value(site);
    if (!value.is_structure() || !target_.dropped_from(value)) {
      places.push_back(site);
      return;
    }
    const std::size_t before = places.size();
    for (std::uint32_t i = grammar_.reach.types().first_slot(value.functor()); i < value.arity();
         ++i) {
      if (!target_.fits(value.argument(i))) {
        add_foreign(value.identity() + 1 + i, places);
      }
    }
    if (places.size() == before) {
      places.push_back(site);
    }
  }

  TermGrammar& grammar_;
  meanings::NewAtoms& atoms_;
  TermTarget target_;
  std::string path_;
  std::set<SymbolId> workplaces_;
  bool keeps_all_;
  bool is_large_;
  std::vector<EntryId> named_;
  std::vector<TokenPatterns::Made> made_;
  /// By term, and by whether it is a word.
  PairMap<Range> known_;
  std::vector<Case> known_cases_;
};

bool has_logic(const TermGrammar& grammar) {
  return grammar.reach.types().find(logic::type_of(logic::Form::apply).name).has_value();
}

bool is_small(TermGrammar& grammar, std::size_t bytes) {
  // Reduction can remove any number of applications, so those of unknown parts have no end.
  if (!may_be_small(grammar) || has_logic(grammar)) {
    return false;
  }
  meanings::NewAtoms atoms;
  const Value nothing;
  TermGuide guide(grammar, grammar.values.cases_of(nothing, atoms).at(0), nothing, atoms, "", true);
  return fill_chart(guide, {kStepsOfSmallGrammar, bytes}).is_complete;
}

}  // namespace

Harvest search_term(TermGrammar& grammar, const BlockCells& cells, const Value& value,
                    meanings::NewAtoms& atoms, const std::string& path, const ChartBounds& bounds) {
  grammar.automaton.solver().begin_task(Watch::check);
  TermGuide guide(grammar, cells, value, atoms, path, false);
  const std::set<SymbolId> workplaces = grammar.habits.workplaces();
  ChartBounds first = bounds;
  if (has_logic(grammar)) {
    first.steps = kStepsOfLogic;
    first.height = kHeightPerAtom * static_cast<std::uint32_t>(guide.atom_count() + 2);
  } else if (!workplaces.empty()) {
    first.steps = kStepsBySitesAlone;
  }
  Harvest harvest = fill_chart(guide, first);
  if (!harvest.is_complete && !workplaces.empty() && !has_logic(grammar)) {
    TermGuide strict(grammar, cells, value, atoms, path, false, workplaces);
    return fill_chart(strict, bounds);
  }
  if (!harvest.drops) {
    return harvest;
  }
  if (!grammar.is_small) {
    grammar.is_small = is_small(grammar, bounds.bytes);
  }
  if (grammar.is_small == true) {
    TermGuide generous(grammar, cells, value, atoms, path, true);
    if (Harvest all = fill_chart(generous, {kStepsWithAllPhrases, bounds.bytes}); all.is_complete) {
      all.gap = all.gap.empty() || harvest.gap.empty() ? all.gap : harvest.gap;
      return all;
    }
  }
  harvest.has_stray = harvest.has_stray || harvest.wordings.node_count == 0;
  return harvest;
}

}  // namespace ffddm::realize
