#include "tools/cli/ffddm-parse/completions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "runtime/base/unicode.hpp"
#include "runtime/output/render/completion_json.hpp"
#include "runtime/words/folded_words.hpp"
#include "runtime/words/pieces.hpp"
#include "tools/cli/program/interruption.hpp"
#include "tools/cli/program/remarks.hpp"

namespace ffddm {
namespace {

constexpr std::string_view kDeadEnd = "no sentence begins with these words";
constexpr std::string_view kMoreForms = "lexical rules make more forms than are spelt out";

std::vector<std::string> words_of(const std::vector<Completion::Ending>& endings) {
  std::vector<std::string> words(endings.size());
  std::ranges::transform(endings, words.begin(), &Completion::Ending::word);
  words.erase(std::unique(words.begin(), words.end()), words.end());
  return words;
}

void write_lines(const std::vector<std::string>& words, bool on_terminal, std::string& out) {
  for (const std::string& word : words) {
    out.append(on_terminal ? printable(word) : word) += '\n';
  }
}

/// The letters that a word has beyond those typed, which may differ from its own in case.
std::string_view rest_of(const Completion::Ending& ending) {
  const std::string key = folded_key(ending.typed);
  const std::string_view word = ending.word;
  std::size_t end = 0;
  while (end < word.size() && folded_key(word.substr(0, end)).size() < key.size()) {
    next_code_point(word, end);
  }
  return word.substr(end);
}

/// What all the texts begin with, and a space if that is the whole of each.
std::string common_beginning(const std::vector<std::string_view>& texts) {
  if (texts.empty()) {
    return "";
  }
  const auto [least, most] = std::ranges::minmax(texts);
  auto length = static_cast<std::size_t>(std::ranges::mismatch(least, most).in1 - least.begin());
  while (length > 0 && length < least.size() && is_continuation(least[length])) {
    --length;
  }
  return std::string(least.substr(0, length)) + (least == most ? " " : "");
}

std::vector<std::string> notes_on(const Completion& completion) {
  std::vector<std::string> notes;
  for (const Completion::Pattern& each : completion.patterns) {
    const std::string note =
        each.is_guess ? "a word that is guessed" : "the pattern " + each.pattern;
    notes.insert(notes.end(), std::ranges::count(notes, note) == 0 ? 1 : 0, note);
  }
  if (completion.can_end) {
    notes.emplace_back("the sentence may end here");
  }
  return notes;
}

}  // namespace

void report_completion(const ParseCommand& command, Parser& parser, const Sentence& sentence,
                       const Sentences& sentences, const Console& console, Transcript& transcript) {
  Completion completion;
  std::string limit = sentence.is_unreadable ? "the line cannot be read" : "";
  try {
    completion = limit.empty() ? parser.complete(sentence.text) : completion;
  } catch (const LimitError& error) {
    if (interruption::is_pending()) {
      return;
    }
    limit = error.what();
  }
  std::string& out = transcript.results;
  if (command.format == Format::json) {
    JsonWriter json(out);
    write_completion_members(json.open(), sentence.text, completion, limit);
    out += "}\n";
  } else {
    write_lines(completion.is_half_typed ? words_of(completion.endings) : completion.words,
                console.results_on_terminal(), out);
    out += command.every_line ? "\n" : "";
  }
  if (sentence.is_unreadable) {
    return;
  }
  const auto tell = [&](std::string_view message) {
    transcript.tell(fmt::format("{}: {}\n", sentences.place_of(sentence), message));
  };
  limit = completion.has_more ? kMoreForms : limit;
  for (const UnknownWord& unknown : completion.unknown_words) {
    tell(describe(unknown));
  }
  if (!limit.empty()) {
    tell("limit reached: " + printable(limit));
  } else if (is_dead_end(completion) && completion.unknown_words.empty()) {
    tell(completion.endings.empty()
             ? std::string(kDeadEnd)
             : fmt::format("{}, unless the last is half typed; --format json has its endings",
                           kDeadEnd));
  }
  transcript.tally.add({.sentences = 1,
                        .parsed = is_dead_end(completion) ? 0U : 1U,
                        .limits = limit.empty() ? 0U : 1U});
}

LineEditor::Offer offer_at_prompt(Parser& parser, std::string_view text) {
  LineEditor::Offer offer;
  Completion completion;
  try {
    completion = parser.complete(text);
  } catch (const LimitError& error) {
    offer.notes.push_back(std::string("limit reached: ") + error.what());
    return offer;
  }
  const bool is_spaced = !has_unspaced_script(text);
  const bool is_at_word_start = trim(text).empty() || trim(text).end() != text.end();
  std::vector<std::string_view> rests;
  if (is_at_word_start || (!is_spaced && !completion.is_half_typed)) {
    offer = {.words = completion.words, .notes = notes_on(completion)};
    rests.assign(completion.words.begin(), completion.words.end());
  }
  for (const Completion::Ending& ending : completion.endings) {
    if (const std::string_view rest = rest_of(ending); is_spaced || !rest.empty()) {
      rests.push_back(rest);
      offer.words.push_back(ending.word);
    }
  }
  offer.words.erase(std::unique(offer.words.begin(), offer.words.end()), offer.words.end());
  if (completion.has_more) {
    offer.notes.emplace_back(kMoreForms);
  } else if (rests.empty() && !is_at_word_start && is_spaced && !is_dead_end(completion)) {
    offer.addition = " ";
  } else if (offer.notes.empty()) {
    offer.addition = common_beginning(rests);
  }
  if (!is_spaced && offer.addition.ends_with(' ')) {
    offer.addition.pop_back();
  }
  std::ranges::transform(completion.unknown_words, std::back_inserter(offer.notes),
                         [](const UnknownWord& unknown) { return describe(unknown); });
  if (offer.words.empty() && offer.notes.empty()) {
    offer.notes.emplace_back(kDeadEnd);
  }
  return offer;
}

}  // namespace ffddm
