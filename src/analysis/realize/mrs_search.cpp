#include "src/analysis/realize/mrs_search.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <set>
#include <utility>

#include "runtime/base/strings.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/base/watch.hpp"
#include "runtime/chart/automaton.hpp"
#include "runtime/chart/graph_automaton.hpp"
#include "runtime/chart/graph_chart.hpp"
#include "src/analysis/realize/mrs_words.hpp"
#include "src/syntax/report.hpp"

namespace ffddm::realize {
namespace {

/// A search that takes more starts again with fewer words. docs/generation.md states these.
constexpr std::uint64_t kStepsWithAllWords = 100'000;
constexpr std::uint64_t kStepsWithFewWords = 300'000;
constexpr Cell kMostEmptyWords = 4;
constexpr Cell kEnoughEmptyWords = 2;
constexpr std::size_t kMostKeptBytes = std::size_t{64} << 20;

/// Whether a lexical rule adds only punctuation.
bool punctuates(const Program& program, RuleId id) {
  const LexicalRule* const rule = program.lexical_rule(id);
  if (rule == nullptr || is_plain(program, *rule)) {
    return false;
  }
  const std::vector<std::string> forms = Speller(program).spell(id, "a");
  return !forms.empty() && std::ranges::all_of(forms, [](const std::string& form) {
    std::size_t letters = 0;
    for (std::size_t at = 0; at < form.size();) {
      letters += is_alphanumeric(next_code_point(form, at)) ? 1 : 0;
    }
    return form.size() > 1 && letters == 1;
  });
}

/// Lets each sentence end in a stop, where one of these rules adds that.
void add_stops(Wordings& wordings, const Program& program, std::span<const RuleId> rules) {
  if (wordings.node_count == 0) {
    return;
  }
  const std::uint32_t top = wordings.node_count++;
  const Speller speller(program);
  wordings.links.push_back({.node = top, .right = top - 1});
  for (const RuleId rule : rules) {
    if (std::ranges::any_of(speller.spell(rule, "a"), [](const std::string& form) {
          return form == "a." || form == "a?" || form == "a!";
        })) {
      wordings.links.push_back({.node = top, .right = top - 1, .rule = rule});
    }
  }
}

/// A cover has a count for each relation, and then one for each predicate, which is kept at the
/// place of the first relation with that predicate. The last counts the words without relations.
class MrsGuide final : public Guide {
 public:
  MrsGuide(const meanings::Mrs& mrs, MrsGrammar& grammar, const std::vector<MrsWord>& words,
           BaseAutomaton& automaton, std::optional<Cell> most_empty,
           std::span<const RuleId> punctuation)
      : mrs_(mrs),
        grammar_(grammar),
        words_(words),
        automaton_(automaton),
        size_(mrs.relations.size()),
        counts_empty_(most_empty.has_value()),
        whole_(2 * size_ + 1) {
    intern(whole_);
    whole_.back() = most_empty.value_or(0);
    for (std::size_t i = 0; i < size_; ++i) {
      add_relation(i, whole_);
    }
    for (const auto& cases : grammar.rules) {
      std::set<CoverId> covers;
      for (const std::vector<MrsGrammar::Label>& labels : cases) {
        add_covers(labels, BlockCells(2 * size_ + 1), covers);
      }
      rules_.emplace_back(covers.begin(), covers.end());
    }
    for (const RuleId rule : counts_empty_ ? punctuation : std::span<const RuleId>()) {
      rules_[raw(rule)].clear();
    }
  }

  BaseAutomaton& automaton() override { return automaton_; }

  std::vector<Stems> stems() override {
    std::vector<Stems> stems;
    for (const MrsWord& word : words_) {
      Watch::check();
      BlockCells cover(2 * size_ + 1);
      for (const std::size_t relation : word.relations) {
        add_relation(relation, cover);
      }
      cover.back() = counts_empty_ && word.relations.empty() ? 1 : 0;
      if (cover.back() > whole_.back()) {
        continue;
      }
      const bool is_plain = !word.entry.tokens && word.entry.word.empty();
      const TermId term =
          is_plain ? automaton_.entry(word.entry.base) : automaton_.entry(word.entry);
      if (term != kNo<TermId>) {
        stems.push_back({{term, intern(cover)}, {&word.entry.base, 1}, {}, word.entry.word});
      }
    }
    return stems;
  }

  std::span<const CoverId> covers_of(RuleId rule) override { return rules_[raw(rule)]; }

  std::optional<CoverId> join(CoverId left, CoverId right) override {
    if (left == CoverId{} || right == CoverId{}) {
      return left == CoverId{} ? right : left;
    }
    const std::span<const Cell> one = covers_[raw(left)];
    const std::span<const Cell> other = covers_[raw(right)];
    sum_.resize(2 * size_ + 1);
    for (std::size_t i = 0; i < sum_.size(); ++i) {
      if ((sum_[i] = one[i] + other[i]) > whole_[i]) {
        return std::nullopt;
      }
    }
    return intern(sum_);
  }

  void add_cases(TermId term, CoverId cover, bool /*is_word*/, std::vector<Case>& cases) override {
    cases.push_back({term, cover});
  }

  [[nodiscard]] bool is_whole(CoverId cover) const override {
    return std::ranges::equal(covers_[raw(cover)].subspan(size_, size_),
                              std::span(whole_).subspan(size_, size_));
  }
  bool is_sentence(TermId category) override { return automaton_.accepts(category); }

  std::string describe_gap(std::span<const Case> phrases) override {
    std::vector<CoverId> made;
    CoverId largest{};
    for (const Case& phrase : phrases) {
      made.push_back(phrase.cover);
      largest = lacking({&phrase.cover, 1}).size() < lacking({&largest, 1}).size() ? phrase.cover
                                                                                   : largest;
    }
    for (const std::vector<CoverId>& covers : rules_) {
      made.insert(made.end(), covers.begin(), covers.end());
    }
    if (const std::vector<std::string> names = lacking(made, true); !names.empty()) {
      return fmt::format("nothing expresses {}", ffddm::join(names, "or"));
    }
    const std::vector<std::string> names = lacking({&largest, 1});
    return names.empty() ? "some phrase has all the relations, but no sentence does"
                         : fmt::format("no phrase has all the relations; the largest lacks {}",
                                       ffddm::join(names, "and"));
  }

 private:
  CoverId intern(const BlockCells& cover) { return CoverId{covers_.intern(cover).index}; }

  [[nodiscard]] std::size_t count_place(std::size_t relation) const {
    const auto first = std::ranges::find(mrs_.relations, mrs_.relations[relation].predicate,
                                         &meanings::Mrs::Relation::predicate);
    return size_ + static_cast<std::size_t>(first - mrs_.relations.begin());
  }

  void add_relation(std::size_t relation, BlockCells& cover) const {
    ++cover[relation];
    ++cover[count_place(relation)];
  }

  void add_covers(std::span<const MrsGrammar::Label> labels, BlockCells cover,
                  std::set<CoverId>& covers) {
    if (labels.empty()) {
      covers.insert(intern(cover));
      return;
    }
    for (std::size_t i = 0; i < size_; ++i) {
      if (cover[size_ + i] < whole_[size_ + i] &&
          may_become(labels.front(), mrs_.relations[i].predicate, grammar_)) {
        ++cover[size_ + i];
        add_covers(labels.subspan(1), cover, covers);
        --cover[size_ + i];
      }
    }
  }

  /// The relations that no cover has. With `is_enough`, a rule's may serve any number of times.
  [[nodiscard]] std::vector<std::string> lacking(std::span<const CoverId> covers,
                                                 bool is_enough = false) const {
    std::vector<std::string> names;
    for (std::size_t i = 0; i < size_; ++i) {
      const std::size_t place = count_place(i);
      if (std::ranges::none_of(covers, [&](CoverId id) {
            const std::span<const Cell> cover = covers_[raw(id)];
            const bool is_of_rule = std::ranges::count(cover.first(size_), 1) == 0;
            return cover[i] != 0 || cover[place] >= (is_enough && is_of_rule ? 1 : whole_[place]);
          })) {
        const meanings::Mrs::Relation& relation = mrs_.relations[i];
        const auto name = relation.constants.find("CARG");
        names.push_back(syntax::quote(name == relation.constants.end()
                                          ? relation.written
                                          : fmt::format("{}({})", relation.written, name->second)));
      }
    }
    return names;
  }

  const meanings::Mrs& mrs_;
  MrsGrammar& grammar_;
  const std::vector<MrsWord>& words_;
  BaseAutomaton& automaton_;
  std::size_t size_;
  bool counts_empty_;
  BlockCells whole_;
  BlockCells sum_;
  BlockTable covers_;
  std::vector<std::vector<CoverId>> rules_;
};

}  // namespace

struct MrsSearch::State {
  explicit State(const Grammar::Data& given)
      : data(given), grammar(given.program), reach(given), has_graphs(GraphChart::suits(given)) {
    for (std::uint32_t rule = 0; rule < given.program.rules.size(); ++rule) {
      if (punctuates(given.program, RuleId{rule})) {
        punctuation.push_back(RuleId{rule});
      }
    }
  }

  Harvest fill(const meanings::Mrs& mrs, const std::vector<MrsWord>& words,
               const ChartBounds& bounds, std::optional<Cell> most_empty = std::nullopt) {
    const auto fill_with = [&](BaseAutomaton& automaton) {
      MrsGuide guide(mrs, grammar, words, automaton, most_empty, punctuation);
      return fill_chart(guide, bounds);
    };
    while (has_graphs) {
      try {
        prepare_graphs();
        GraphAutomaton automaton(data, *stepper, lessons->screener, lexical_steps, true);
        return fill_with(automaton);
      } catch (const graphs::Relearnt&) {
        Watch::check();
      } catch (const graphs::NeedsSolver&) {
        has_graphs = stepper.has_value();
        stepper.reset();
        break;
      } catch (...) {
        stepper.reset();
        throw;
      }
    }
    return reach.retry([&] {
      Automaton automaton(data, reach);
      automaton.solver().begin_task(Watch::check);
      return fill_with(automaton);
    });
  }

  /// With any number of words without meaning if that can be done, and else with as many as can.
  Harvest fill_most(const meanings::Mrs& mrs, const std::vector<MrsWord>& words,
                    std::size_t bytes) {
    Harvest harvest = fill(mrs, words, {kStepsWithAllWords, bytes});
    // Each further word takes several times as many steps.
    constexpr std::uint64_t kGrowth = 3;
    for (Cell most = 0; !harvest.is_complete && most <= kMostEmptyWords; ++most) {
      if (most > 0 && harvest.steps * kGrowth > kStepsWithFewWords) {
        break;
      }
      Harvest fewer = fill(mrs, words, {kStepsWithFewWords, bytes}, most);
      if (!fewer.is_complete) {
        break;
      }
      harvest = std::move(fewer);
      add_stops(harvest.wordings, data.program, punctuation);
      harvest.is_complete = false;
      harvest.most_empty_words = most;
    }
    return harvest;
  }

  void prepare_graphs() {
    if (!lessons) {
      lessons.emplace(data, true);
    }
    if (!stepper || stepper->bytes() > kMostKeptBytes) {
      lexical_steps = GraphAutomaton::LexicalSteps();
      stepper.emplace(data.program, *lessons, true);
    }
  }

  const Grammar::Data& data;
  MrsGrammar grammar;
  Reach reach;
  bool has_graphs;
  std::vector<RuleId> punctuation;
  std::optional<graphs::Lessons> lessons;
  std::optional<graphs::Stepper> stepper;
  GraphAutomaton::LexicalSteps lexical_steps;
};

MrsSearch::MrsSearch(const Grammar::Data& grammar) : state_(std::make_unique<State>(grammar)) {}
MrsSearch::~MrsSearch() = default;

Harvest MrsSearch::search(const meanings::Mrs& mrs, const ChartBounds& bounds,
                          bool& uses_triggers) {
  std::vector<MrsWord> words = words_for(mrs, state_->grammar);
  const auto is_empty = [](const MrsWord& word) { return word.relations.empty(); };
  if (state_->punctuation.empty() && std::ranges::none_of(words, is_empty)) {
    return state_->fill(mrs, words, bounds);
  }
  const bool has_untriggered = std::ranges::any_of(words, &MrsWord::is_untriggered);
  if (!has_untriggered || !state_->grammar.solving.settings().has(setting::kAlwaysTrigger)) {
    Harvest all = state_->fill_most(mrs, words, bounds.bytes);
    if (!has_untriggered || all.is_complete ||
        (all.most_empty_words >= kEnoughEmptyWords && all.wordings.node_count > 0)) {
      return all;
    }
  }
  uses_triggers = true;
  std::erase_if(words, [](const MrsWord& word) { return word.is_untriggered; });
  return state_->fill_most(mrs, words, bounds.bytes);
}

}  // namespace ffddm::realize
