// The steps of an explanation: fill a chart, cover the sentence, find the misses, diagnose them.
#include "ffddm/explain.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <new>
#include <set>
#include <stdexcept>
#include <tuple>
#include <utility>

#include "runtime/base/strings.hpp"
#include "runtime/base/watch.hpp"
#include "runtime/forest/parse_data.hpp"
#include "runtime/output/render/spacing.hpp"
#include "runtime/program/settings.hpp"
#include "src/analysis/explain/diagnosis.hpp"
#include "src/analysis/explain/failed_tests.hpp"
#include "src/analysis/explain/misspelling.hpp"

namespace ffddm {
namespace explain {
namespace {

using Failure = Explanation::Failure;
using Phrase = Explanation::Phrase;

/// See MeteredAutomaton::work.
constexpr std::uint64_t kChartWork = 60'000'000;
constexpr std::uint64_t kSearchWork = 120'000'000;
constexpr std::size_t kMaxMisses = 3;
constexpr std::size_t kMaxDiagnoses = 12;
constexpr std::size_t kMaxPhrases = 5000;

/// The same for two misses that come down to the same clash.
std::string gist(const Failure& failure) {
  if (!failure.alternatives.empty()) {
    return gist(failure.alternatives.front());
  }
  std::string text = failure.reason;
  for (const Explanation::Side* side : {&failure.left, &failure.right}) {
    text.append(side->value).append("\n").append(side->words).append("\n");
  }
  return text + failure.left.path.substr(failure.left.path.rfind(' ') + 1);
}

class Explainer {
 public:
  Explainer(const Grammar::Data& grammar, Reach& reach, const Lattice& lattice, WordFinder& words,
            const Parse& parse, std::uint32_t attempts)
      : grammar_(grammar),
        program_(with_additions(grammar.program, lattice.additions)),
        lattice_(lattice),
        words_(words),
        parse_(parse),
        tokens_(lattice.tokens),
        spacing_(parse),
        automaton_(grammar, reach, attempts),
        chart_(automaton_, lattice, kChartWork),
        cover_(chart_, automaton_) {}

  Explanation run() {
    Explanation result{.tokens = tokens_, .phrases = list_phrases()};
    if (parse_.status() == Status::unknown_word) {
      result.misses = diagnose(explain_words(parse_.unknown_words(), result));
      return result;
    }
    if (const auto& strays = data_of(parse_).stray_predicates; !strays.empty()) {
      result.notes.push_back(fmt::format(
          "The sentence has trees, but each has an idiomatic relation that no idiom takes: {}.",
          join(strays, "or")));
      return result;
    }
    for (const Cover::Piece& piece : cover_.pieces()) {
      result.cover.push_back(piece.edge != kNo<NodeId>
                                 ? phrase(piece.edge)
                                 : Phrase{piece.start, piece.end, "", "", tokens_[piece.start]});
    }
    const NearMisses near = find_near_misses(chart_, automaton_, cover_, kSearchWork);
    result.misses = find_failed_tests(grammar_, program_, lattice_, spacing_);
    const bool has_failed_tests = !result.misses.empty();
    for (Explanation::Miss& miss : diagnose(near.misses)) {
      // A diagnosis knows no tests, so it finds no cause where one of them has failed.
      if (has_failed_tests && miss.failures.front().reason == Diagnosis::kNoCauseFound) {
        continue;
      }
      if (result.misses.size() < kMaxMisses || miss.rule.empty()) {
        result.misses.push_back(std::move(miss));
      }
    }
    explain_words(parse_.guessed_words(), result);
    point_out_words(result);
    if (const auto label = start_label(program_); label && result.cover.size() == 1) {
      result.notes.push_back(
          fmt::format("One phrase covers the sentence, but the start must be {}.",
                      result.cover.front().label == *label ? "without a slash" : *label));
    }
    if (is_bare_entry()) {
      result.notes.emplace_back(
          "An entry alone is no sentence in this grammar: some rule must apply to it.");
    }
    if (!chart_.is_complete()) {
      result.notes.emplace_back("The chart was cut short; try a shorter sentence.");
    } else if (!near.is_complete) {
      result.notes.emplace_back("The search was cut short; a shorter sentence may show more.");
    } else if (result.misses.empty()) {
      result.notes.emplace_back(
          "No rule comes near to joining these phrases: a word may be missing, extra or out of "
          "place, or the grammar may lack a rule.");
    }
    if (grammar_.source == nullptr && !result.misses.empty()) {
      result.notes.emplace_back(
          "This grammar is compiled; its source would give each equation's file and line.");
    }
    return result;
  }

 private:
  [[nodiscard]] bool is_bare_entry() const {
    return Settings(program_).has(setting::kNeedsRule) && cover_.pieces().size() == 1 &&
           cover_.pieces().front().edge != kNo<NodeId> &&
           chart_[cover_.pieces().front().edge].rule == kNo<RuleId>;
  }

  /// Returns the lexical rules whose conditions fail.
  std::vector<NearMiss> explain_words(std::span<const UnknownWord> unknown, Explanation& result) {
    constexpr std::size_t kMaxWords = 20;
    std::vector<NearMiss> misses;
    for (const UnknownWord& each : unknown.first(std::min(unknown.size(), kMaxWords))) {
      Misspelling found =
          find_misspelling(each.word, place_of(each.word), words_, chart_, *automaton_);
      std::ranges::move(found.findings, std::back_inserter(result.words));
      std::ranges::move(found.misses, std::back_inserter(misses));
    }
    return misses;
  }

  void point_out_words(Explanation& result) const {
    for (const UnknownWord& guess : parse_.guessed_words()) {
      const auto is_about = [&](const std::string& line) {
        return line.starts_with(guess.word + ':');
      };
      if (!guess.suggestions.empty() && std::ranges::none_of(result.words, is_about)) {
        result.words.push_back(fmt::format("{}: this word is only guessed; did you mean {}?",
                                           guess.word, join(guess.suggestions, "or")));
      }
    }
    for (const std::string& word : chart_.unfinished_words()) {
      result.words.push_back(word + ": no phrase can have this as it is; it may lack an affix");
    }
    for (const Arc& arc : chart_.filtered_words()) {
      const std::string line =
          fmt::format("{}: a lexical filter takes this word away", words_.spelling_of(arc.word));
      if (std::ranges::count(result.words, line) == 0) {
        result.words.push_back(line);
      }
    }
  }

  /// The token that is the word, or else the first that begins it.
  [[nodiscard]] Arc place_of(const std::string& word) const {
    auto token = std::ranges::find(tokens_, word);
    if (token == tokens_.end()) {
      token =
          std::ranges::find_if(tokens_, [&](const auto& each) { return word.starts_with(each); });
    }
    const auto start =
        static_cast<std::uint32_t>(token == tokens_.end() ? 0 : token - tokens_.begin());
    return {start, start + 1};
  }

  [[nodiscard]] Phrase without_words(const OpenChart::Node& node) const {
    Phrase result{node.at.start, node.at.end};
    if (node.rule != kNo<RuleId>) {
      result.label = program_.name(program_.rules[node.rule].label);
      result.rule = program_.name(program_.rules[node.rule].name);
    } else if (node.entry != kNo<EntryId>) {
      result.label = program_.name(label_of(program_, node.entry));
    }
    return result;
  }

  [[nodiscard]] Phrase phrase(NodeId id) const {
    Phrase result = without_words(chart_[id]);
    const std::string* const part = chart_[id].part;
    result.words = part != nullptr ? *part : spacing_.text(result.start, result.end);
    return result;
  }

  [[nodiscard]] std::vector<Phrase> list_phrases() const {
    std::set<std::tuple<std::size_t, std::size_t, std::string, std::string>> distinct;
    for (const OpenChart::Node& node : chart_.nodes()) {
      if (node.part == nullptr && node.at.start < node.at.end &&
          automaton_.is_category(node.at.term) && distinct.size() < kMaxPhrases) {
        const Phrase found = without_words(node);
        distinct.emplace(found.start, found.end, found.rule, found.label);
      }
    }
    std::vector<Phrase> phrases;
    phrases.reserve(distinct.size());
    for (const auto& [start, end, rule, label] : distinct) {
      phrases.push_back({start, end, label, rule, spacing_.text(start, end)});
    }
    return phrases;
  }

  [[nodiscard]] Explanation::Miss outline(const NearMiss& near) const {
    const NodeId first = near.daughters[near.daughters.front() == kNo<NodeId> ? 1 : 0];
    Explanation::Miss miss{
        .start = chart_[first].at.start, .end = chart_[first].at.end, .completes = near.completes};
    if (near.rule == kStartRule) {
      const Phrase whole = phrase(near.daughters.front());
      miss.daughters.push_back({whole.label, whole});
      return miss;
    }
    const Rule& rule = program_.rules[near.rule];
    miss.rule = program_.name(rule.name);
    miss.label = program_.name(rule.label);
    for (std::size_t i = 0; i < near.daughters.size(); ++i) {
      const Daughter daughter = program_.daughters[rule.daughters][i];
      const std::string name(program_.name(daughter.name));
      const std::size_t at = i == 0 ? miss.start : miss.end;
      miss.daughters.push_back(
          {daughter.is_word != 0 ? "" : name,
           near.daughters[i] == kNo<NodeId> ? Phrase{at, at, name} : phrase(near.daughters[i])});
      miss.end = miss.daughters.back().phrase.end;
    }
    return miss;
  }

  [[nodiscard]] std::vector<Explanation::Miss> diagnose(const std::vector<NearMiss>& all) const {
    Diagnosis diagnosis(grammar_, program_, chart_, [&](NodeId node) { return phrase(node); });
    std::vector<Explanation::Miss> misses;
    std::set<std::tuple<RuleId, std::size_t, std::size_t>> tried;
    std::set<std::string> told;
    for (const NearMiss& near : all) {
      const bool is_start = near.rule == kStartRule;
      if (!is_start && (misses.size() == kMaxMisses || tried.size() >= kMaxDiagnoses)) {
        continue;
      }
      Explanation::Miss miss = outline(near);
      if (!tried.emplace(near.rule, miss.start, miss.end).second) {
        continue;
      }
      diagnosis.complete(near, miss);
      miss.at.text = is_start ? "" : production_of(program_, program_.rules[near.rule]);
      if (told.insert(gist(miss.failures.front())).second || is_start) {
        misses.resize(std::min(misses.size(), kMaxMisses - 1));
        misses.push_back(std::move(miss));
      }
    }
    return misses;
  }

  const Grammar::Data& grammar_;
  Program program_;
  const Lattice& lattice_;
  WordFinder& words_;
  const Parse& parse_;
  const std::vector<std::string>& tokens_;
  Spacing spacing_;
  MeteredAutomaton automaton_;
  OpenChart chart_;
  Cover cover_;
};

}  // namespace
}  // namespace explain

Explanation explain_failure(const Parse& parse, const Limits& limits) {
  if (!can_be_explained(parse)) {
    throw std::invalid_argument(
        "there is a failure to explain only if the words are known and the grammar gives no parse");
  }
  const Grammar::Data& data = data_of(parse.grammar());
  Tokenizer tokenizer(data.program, data.lexicon, make_judge(data), data_of(parse).guessing);
  Reach reach(data);
  try {
    return within(limits, "explaining", [&] {
      const Lattice lattice = data_of(parse).read_with(tokenizer);
      std::uint32_t attempts = 0;
      return reach.retry([&] {
        return explain::Explainer(data, reach, lattice, tokenizer.words(), parse, ++attempts).run();
      });
    });
  } catch (const std::bad_alloc&) {
    return {.tokens = parse.tokens(), .notes = {"There is no memory for an explanation."}};
  }
}

}  // namespace ffddm
