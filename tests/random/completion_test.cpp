// Completion on random grammars. The strings of up to four tokens that parse say what must be
// offered. Where it is to be exact, whatever else it offers must be borne out by a longer sentence.
#include "ffddm/completion.hpp"

#include <algorithm>
#include <cstdlib>
#include <deque>
#include <map>
#include <optional>
#include <set>
#include <string>

#include "ffddm/compiler.hpp"
#include "runtime/completion/completer.hpp"
#include "runtime/lcgr/grammar_data.hpp"
#include "tests/drivers/catch.hpp"
#include "tests/random/generator.hpp"
#include "tests/random/themes.hpp"

namespace oracle {
namespace {

constexpr std::size_t kTokensListed = 4;

/// Each token has two letters and a space.
constexpr std::size_t kTokenSize = 3;

struct Listing {
  /// Every string that is shorter than the longest, and the tokens that follow it in a sentence.
  std::map<std::string, std::set<std::string>> next;
  std::set<std::string> sentences;
};

bool is_sentence(ffddm::Parser& parser, const std::string& text) {
  const ffddm::Parse parse = parser.parse(text);
  if (parse.status() == ffddm::Status::limit) {
    throw ffddm::LimitError(parse.limit());
  }
  return parse.status() == ffddm::Status::parsed;
}

Listing list_sentences(ffddm::Parser& parser) {
  Listing listing;
  for (std::deque<std::string> strings{""}; !strings.empty(); strings.pop_front()) {
    const std::string text = strings.front();
    if (is_sentence(parser, text)) {
      listing.sentences.insert(text);
      for (std::size_t cut = 0; cut < text.size(); cut += kTokenSize) {
        listing.next[text.substr(0, cut)].insert(text.substr(cut, kTokenSize));
      }
    }
    if (text.size() < kTokensListed * kTokenSize) {
      listing.next[text];
      for (const char* token : {"ka ", "mi ", "su ", "to ", "no "}) {
        strings.push_back(text + token);
      }
    }
  }
  return listing;
}

std::set<std::string> first_tokens(const ffddm::Completion& completion) {
  std::set<std::string> tokens;
  for (const std::string& word : completion.words) {
    tokens.insert((word + ' ').substr(0, kTokenSize));
  }
  return tokens;
}

/// Whether the words that are offered lead to a sentence. Nothing if there is none nearby.
std::optional<bool> leads_to_sentence(ffddm::Completer& completer, ffddm::Parser& parser,
                                      const std::string& prefix) {
  constexpr std::size_t kMaxTries = 5000;
  std::deque<std::string> open{prefix};
  for (std::size_t tries = 0; !open.empty(); open.pop_front()) {
    if (++tries > kMaxTries) {
      return std::nullopt;
    }
    const ffddm::Completion completion = completer.complete(open.front());
    if (completion.can_end || completion.words.empty()) {
      return is_sentence(parser, open.front());
    }
    for (const std::string& word : completion.words) {
      open.push_back(open.front() + word + ' ');
    }
  }
  return false;
}

struct CompletionTally {
  std::size_t fruitful = 0;
  std::size_t exact = 0;
  std::size_t limited = 0;
  /// Tokens that are offered beyond the list, by whether a sentence was found for them.
  std::size_t borne_out = 0;
  std::size_t undecided = 0;
  /// Tokens that no listed sentence has at their place, by whether prediction offers them.
  std::size_t refused = 0;
  std::size_t let_through = 0;
};

void check_no_omission(const ffddm::Completion& completion, const std::string& prefix,
                       const Listing& listing) {
  if (!std::ranges::includes(first_tokens(completion), listing.next.at(prefix)) ||
      completion.can_end != listing.sentences.contains(prefix) ||
      !std::ranges::is_sorted(completion.words) || completion.has_more) {
    FAIL("wrong after \"" << prefix << '"');
  }
}

void compare_completion(const ffddm::Grammar& grammar, bool is_exact, CompletionTally& tally) {
  const ffddm::ParserOptions options;
  ffddm::Parser parser(grammar, options);
  ffddm::Completer predictor(data_of(grammar), options, true);
  ffddm::Completer completer(data_of(grammar), options);
  const Listing listing = list_sentences(parser);
  for (const auto& [prefix, next] : listing.next) {
    const ffddm::Completion completion = completer.complete(prefix);
    const ffddm::Completion predicted = predictor.complete(prefix);
    check_no_omission(completion, prefix, listing);
    check_no_omission(predicted, prefix, listing);
    if (!is_exact || !completer.has_few_categories() || prefix.size() > 2 * kTokenSize) {
      continue;
    }
    INFO(prefix);
    REQUIRE(std::ranges::includes(predicted.words, completion.words));
    tally.let_through += first_tokens(predicted).size() - first_tokens(completion).size();
    tally.refused += 5 - first_tokens(predicted).size();
    for (const std::string& word : completion.words) {
      if (!next.contains(word + ' ')) {
        INFO(word);
        const std::optional<bool> leads_on =
            leads_to_sentence(completer, parser, prefix + word + ' ');
        REQUIRE(leads_on != false);
        ++(leads_on ? tally.borne_out : tally.undecided);
      }
    }
  }
  tally.exact += completer.has_few_categories() ? 1 : 0;
  tally.fruitful += listing.sentences.size() > 3 ? 1 : 0;
}

template <typename Make>
CompletionTally try_grammars_of(std::string_view family, bool is_exact, Make make) {
  const char* const wanted = std::getenv("FFDDM_RANDOM_ROUNDS");
  const std::uint64_t rounds = wanted != nullptr ? std::stoull(wanted) : is_exact ? 15 : 4;
  CompletionTally tally;
  for (std::uint64_t seed = 1; seed <= rounds; ++seed) {
    Dice dice(family, seed);
    const std::string text = make(dice);
    INFO(text);
    try {
      compare_completion(ffddm::compile_text(text).grammar, is_exact, tally);
    } catch (const ffddm::LimitError&) {
      ++tally.limited;
    }
  }
  INFO(family);
  CHECK(tally.fruitful >= rounds / 3);
  CHECK(tally.exact >= (is_exact ? rounds * 3 / 4 : 0));
  CHECK(tally.limited <= 1 + rounds / 10);
  // The search for a sentence is breadth first, so it gives up on one that lacks many words.
  CHECK(tally.undecided <= tally.borne_out / 10);
  return tally;
}

void try_completing(std::string_view family, bool is_exact, const Recipe& recipe) {
  const CompletionTally tally =
      try_grammars_of(family, is_exact, [&](Dice& dice) { return random_grammar(recipe, dice); });
  CHECK(tally.let_through <= tally.refused / 20);
}

/// Each token has one entry, so many a rule can be begun but not finished.
std::string random_sparse_grammar(Dice& dice) {
  const auto any = [&](const std::string& path, std::initializer_list<const char*> values) {
    return " (<" + path + "> = " + dice.pick(values) + ')';
  };
  std::string text = "(deftype sign cat f) (defstart (x) (<x cat> = p))";
  for (const char* token : {"ka", "mi", "su", "to", "no"}) {
    text += std::string("\n(defword ") + token + " (x)" + any("x cat", {"p", "q", "r"});
    text += any("x f", {"one", "two", "three"}) + ')';
  }
  for (const char* rule : {"r1", "r2", "r3", "r4", "r5"}) {
    text += std::string("\n(defrule ") + rule + " (x -> a b)";
    for (const char* path : {"x cat", "a cat", "b cat"}) {
      text += any(path, {"p", "p", "q", "r"});
    }
    text += any("a f", {"<b f>", "<b f>", "{one two}"});
    text += any("x f", {"<a f>", "<b f>", "one"}) + ')';
  }
  return text;
}

TEST_CASE("A word is left out if the daughters after it cannot be found", "[completion]") {
  CHECK(try_grammars_of("sparse", true, random_sparse_grammar).let_through > 0);
}

TEST_CASE("With few categories, just the words that lead to a sentence are offered",
          "[completion]") {
  using Types = Recipe::Types;
  try_completing("macros", true, {.macros = 5, .fact = 45, .call = 60, .start = 50});
  try_completing("shapes", true,
                 {.empty_rule = 15, .long_rule = 40, .literal = 25, .multiword = 30});
  try_completing("cycles", true,
                 {.empty_rule = 15, .unary_rule = 60, .may_cycle = 70, .start = 35});
  try_completing("differences", true, {.atoms = Types::hierarchy, .difference = 40});
  try_completing("constraints", true,
                 {.atoms = Types::hierarchy,
                  .structures = Types::hierarchy,
                  .signs = Types::hierarchy,
                  .constraint = 50});
}

TEST_CASE("No word that leads to a sentence is left out, however the terms grow", "[completion]") {
  try_completing("cyclic", false, {.nesting = true, .conditions = 1, .fact = 20, .knot = 90});
  try_completing("lists", false,
                 {.lists = true, .recursion = Recipe::Recursion::list_macros, .call = 50});
  try_grammars_of("waiting", false,
                  [](Dice& dice) { return random_themed_grammar({kWaiting}, dice); });
  try_grammars_of("meets", false, [](Dice& dice) { return random_themed_grammar({kMeets}, dice); });
  try_grammars_of("collected", false,
                  [](Dice& dice) { return random_themed_grammar({kCollected}, dice); });
  try_grammars_of("typed-lists", false,
                  [](Dice& dice) { return random_themed_grammar({kTypedLists}, dice); });
  try_grammars_of("compositional", false, random_compositional_grammar);
  try_grammars_of("lexicalist", false, random_lexicalist_grammar);
}

}  // namespace
}  // namespace oracle
