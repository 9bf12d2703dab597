#include "src/analysis/generate/forms.hpp"

#include <fmt/format.h>

#include <utility>

#include "runtime/chart/word_forest.hpp"

namespace ffddm::generate {
namespace {

/// Past either, a generous spelling gives a category every spelling.
constexpr std::size_t kFormsSpeltOut = 1000;
constexpr std::uint32_t kRulesSpeltOut = 20;
constexpr std::size_t kFormsPerQuota = 16;
/// With its places in a set, on the agenda and in the closure.
constexpr std::size_t kBytesPerForm = 120;

}  // namespace

Forms::Forms(Automaton& automaton, Spelling spelling, Thinning thinning)
    : automaton_(automaton),
      program_(automaton.grammar().program),
      speller_(program_),
      spelling_(spelling),
      thinning_(thinning) {}

void Forms::add_stem(TermId category, std::string_view text) {
  if (category == kNo<TermId> || program_.lexical_rules.empty()) {
    return;
  }
  agenda_.push_back({category, text, 0});
  if (thinning_.random != nullptr) {
    std::swap(agenda_.back(), agenda_[thinning_.random->below(agenda_.size())]);
  }
}

// Endless growth runs into its limit at once if the last in is the first out. But a quota is better
// spent on the words with the fewest rules.
Forms::Word Forms::take_next() {
  const bool is_thinned = thinning_.random != nullptr;
  const Word word = is_thinned ? agenda_.front() : agenda_.back();
  is_thinned ? agenda_.pop_front() : agenda_.pop_back();
  return word;
}

void Forms::apply_rules(const OnWord& on_word, const std::function<void()>& spend) {
  while (!agenda_.empty()) {
    spend();
    const Word stem = take_next();
    for (Step& step : steps_of(stem.category)) {
      apply(step, stem, on_word);
    }
  }
}

std::vector<Forms::Step>& Forms::steps_of(TermId category) {
  Category& record = categories_[category];
  if (!std::exchange(record.has_steps, true)) {
    for (std::uint32_t rule = program_.first_lexical_rule(); rule < program_.rules.size(); ++rule) {
      if (const TermId result = automaton_.apply_lexical(RuleId{rule}, category);
          result != kNo<TermId>) {
        record.steps.push_back({RuleId{rule}, result});
      }
    }
  }
  return record.steps;
}

void Forms::apply(Step& step, const Word& stem, const OnWord& on_word) {
  const Category& result = categories_[step.result];
  if (step.applies && result.has_any_spelling) {
    return;
  }
  if (thinning_.random != nullptr &&
      (result.words.size() >= kFormsPerQuota * thinning_.quota || stem.depth >= thinning_.quota)) {
    has_gaps_ = true;
    return;
  }
  for (std::string& form : stem.text == kAnySpelling ? std::vector<std::string>(1)
                                                     : speller_.spell(step.rule, stem.text)) {
    step.applies = true;
    const bool is_too_much =
        spelling_ == Spelling::generous &&
        (result.words.size() >= kFormsSpeltOut || stem.depth >= kRulesSpeltOut);
    add(step, is_too_much ? std::string() : std::move(form), stem.depth + 1, on_word);
  }
}

void Forms::add(const Step& step, std::string text, std::uint32_t depth, const OnWord& on_word) {
  Category& record = categories_[step.result];
  const auto [kept, is_new] = record.words.insert(std::move(text));
  if (!is_new) {
    return;
  }
  if (depth > kMaxLexicalRules) {
    endless_rule_ = step.rule;
    throw LimitError(fmt::format(
        "lexical rules applied more than {} times in a row, each time with a new result; the last "
        "was '{}', which may be feeding itself or be fed by its own results; if there is no end to "
        "the words, take a random sample",
        kMaxLexicalRules, program_.name(program_.rules[step.rule].name)));
  }
  record.has_any_spelling = record.has_any_spelling || *kept == kAnySpelling;
  bytes_ += kBytesPerForm + kept->size();
  agenda_.push_back({step.result, *kept, depth});
  on_word(step.result, *kept);
}

}  // namespace ffddm::generate
