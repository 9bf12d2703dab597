#include "runtime/chart/word_forest.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>

#include "runtime/base/watch.hpp"
#include "runtime/chart/automaton.hpp"
#include "runtime/program/entry_tokens.hpp"
#include "runtime/program/settings.hpp"

namespace ffddm {
namespace {

/// docs/limits.md states it.
constexpr std::size_t kMaxWordStates = 100'000;

class WordDerivation {
 public:
  WordDerivation(BaseAutomaton& automaton, const WordGraph& word,
                 std::span<const RuleId> plain_rules, std::uint32_t most_affixes)
      : automaton_(automaton),
        word_(word),
        plain_rules_(plain_rules),
        most_affixes_(most_affixes) {}

  void add_stem(std::uint32_t stem, TermId category) {
    if (category != kNo<TermId>) {
      add(category, std::array{word_.stems[stem].spelling, 0U}, kNo<RuleId>, stem, 0);
    }
  }

  // Last in, first out: endless growth then runs into its limit at once.
  WordForest finish() && {
    while (!agenda_.empty()) {
      Watch::check();
      const auto [state, depth] = agenda_.back();
      agenda_.pop_back();
      apply_rules(state, depth + 1);
    }
    find_useful();
    return std::move(forest_);
  }

 private:
  void apply_rules(std::uint32_t state, std::uint32_t depth) {
    const std::span<const std::uint32_t> key = keys_[state];
    for (const RuleId rule : plain_rules_) {
      add(apply(rule, state, depth), key, rule, state, depth);
    }
    if (key.back() == most_affixes_) {
      return;
    }
    std::vector<std::pair<RuleId, std::uint32_t>> steps;
    for (const std::uint32_t spelling : key.first(key.size() - 1)) {
      for (const Segmentation::Step& step : word_.segmentation.steps_from(spelling)) {
        steps.emplace_back(step.rule, step.to);
      }
    }
    std::ranges::sort(steps);
    steps.erase(std::unique(steps.begin(), steps.end()), steps.end());
    std::vector<std::uint32_t> next;
    for (auto step = steps.begin(); step != steps.end(); next.clear()) {
      const RuleId rule = step->first;
      for (; step != steps.end() && step->first == rule; ++step) {
        next.push_back(step->second);
      }
      next.push_back(most_affixes_ == UINT32_MAX ? 0 : key.back() + 1);
      const TermId result = apply(rule, state, depth);
      if (result == kNo<TermId>) {
        forest_.refusals.push_back({state, rule});
      }
      add(result, next, rule, state, depth);
    }
  }

  TermId apply(RuleId rule, std::uint32_t state, std::uint32_t depth) {
    const TermId result = automaton_.apply_lexical(rule, forest_.states[state].category);
    return result == kNo<TermId> ? result : automaton_.projected_after(depth, result);
  }

  void add(TermId category, std::span<const std::uint32_t> key, RuleId rule, std::uint32_t from,
           std::uint32_t depth) {
    if (category == kNo<TermId>) {
      return;
    }
    const auto [state, is_new] = keys_.intern(key, raw(category));
    if (is_new) {
      check_growth(rule, depth);
      forest_.states.push_back({category, key.front()});
      agenda_.emplace_back(state, depth);
    }
    forest_.links.push_back({state, rule, from});
  }

  void check_growth(RuleId rule, std::uint32_t depth) const {
    const Program& program = automaton_.grammar().program;
    if (depth > kMaxLexicalRules + word_.segmentation.spellings.size()) {
      throw EndlessWord(fmt::format(
          "lexical rules applied more than {} times in a row to make \"{}\", each time with a new "
          "result; the last was '{}', which may be feeding itself",
          kMaxLexicalRules, word_.spelling(), program.name(program.rules[rule].name)));
    }
    if (forest_.states.size() >= kMaxWordStates) {
      throw EndlessWord(
          fmt::format("lexical rules make more than {} different words on the way to \"{}\"",
                      kMaxWordStates, word_.spelling()));
    }
  }

  void find_useful() {
    for (bool again = true; std::exchange(again, false);) {
      for (auto link = forest_.links.rbegin(); link != forest_.links.rend(); ++link) {
        if (link->rule != kNo<RuleId> && forest_.states[link->state].is_useful()) {
          again = !std::exchange(forest_.states[link->from].leads_on, true) || again;
        }
      }
    }
  }

  BaseAutomaton& automaton_;
  const WordGraph& word_;
  std::span<const RuleId> plain_rules_;
  std::uint32_t most_affixes_;
  WordForest forest_;
  /// By state, labelled with its category: its spellings, and then its number of affixes if that is
  /// bounded.
  BlockTable keys_;
  /// States, each with the number of rules that made it.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> agenda_;
};

}  // namespace

WordForests::WordForests(BaseAutomaton& automaton)
    : automaton_(automaton),
      most_affixes_(Settings(automaton.grammar().program).number(setting::kMostAffixes)) {
  const Program& program = automaton.grammar().program;
  for (std::uint32_t rule = program.first_lexical_rule(); rule < program.rules.size(); ++rule) {
    if (is_plain(program, *program.lexical_rule(RuleId{rule}))) {
      plain_rules_.push_back(RuleId{rule});
    }
  }
}

TermId WordForests::category_of(const WordGraph::Stem& stem, const AddedEntry* added) {
  key_.assign(1, raw(stem.entry));
  if (added != nullptr) {
    std::ranges::transform(added->inputs, std::back_inserter(key_), raw<SymbolId>);
  }
  if (added != nullptr && added->tokens) {
    key_.push_back(tokens_.intern(added->tokens->cells).index);
    for (const BlockCells& other : added->tokens->alternatives) {
      key_.push_back(tokens_.intern(other).index);
    }
  }
  const std::uint32_t index = stems_.intern(key_).index;
  categories_.resize(stems_.size(), kNotYet);
  if (categories_[index] == kNotYet) {
    categories_[index] = added != nullptr ? automaton_.entry(*added) : automaton_.entry(stem.entry);
  }
  return categories_[index];
}

std::uint32_t WordForests::find(const WordGraph& word, std::span<const AddedEntry> added) {
  const auto stems = static_cast<std::uint32_t>(word.stems.size());
  shape_.assign(1, stems);
  for (std::uint32_t i = 0; i < stems; ++i) {
    const TermId category = category_of(word.stems[i], added.empty() ? nullptr : &added[i]);
    shape_.insert(shape_.end(), {raw(category), word.stems[i].spelling});
  }
  for (const auto [from, rule, to] : word.segmentation.steps) {
    shape_.insert(shape_.end(), {from, raw(rule), to});
  }
  if (const std::optional<std::uint32_t> known = shapes_.find(shape_)) {
    return *known;
  }
  WordDerivation derivation(automaton_, word, plain_rules_, most_affixes_);
  for (std::uint32_t i = 0; i < stems; ++i) {
    derivation.add_stem(i, TermId{shape_[1 + 2 * i]});
  }
  const WordForest& forest = forests_.emplace_back(std::move(derivation).finish());
  forest_bytes_ += sizeof forest + footprint(forest.states) + footprint(forest.links) +
                   footprint(forest.refusals);
  return shapes_.intern(shape_).index;
}

std::vector<bool> WordForests::judge(const WordGraph& word, std::span<const AddedEntry> added) {
  const WordForest& forest = forests_[find(word, added)];
  std::vector<bool> is_allowed(word.stems.size());
  for (const auto [state, rule, from] : forest.links) {
    if (rule == kNo<RuleId>) {
      is_allowed[from] = forest.states[state].is_useful();
    }
  }
  return is_allowed;
}

std::size_t WordForests::bytes() const {
  return stems_.bytes() + tokens_.bytes() + footprint(categories_) + shapes_.bytes() +
         forest_bytes_;
}

Judge make_judge(const Grammar::Data& grammar) {
  struct Own {
    explicit Own(const Grammar::Data& data) : reach(data) {}

    Reach reach;
    std::optional<Automaton> automaton;
    std::optional<WordForests> forests;
  };
  return [&grammar, own = std::shared_ptr<Own>()](const WordGraph& word,
                                                  std::span<const AddedEntry> added) mutable {
    own = own ? own : std::make_shared<Own>(grammar);
    bool is_repeat = false;
    return own->reach.retry([&] {
      WordForests& forests =
          own->forests && !is_repeat
              ? *own->forests
              : own->forests.emplace(own->automaton.emplace(grammar, own->reach));
      is_repeat = true;
      return forests.judge(word, added);
    });
  };
}

}  // namespace ffddm
