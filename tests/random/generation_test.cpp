// Generation and the lint of dead rules against the parser, on random grammars: every string over
// the grammars' tokens is parsed, up to a length.
#include <algorithm>
#include <set>

#include "ffddm/compiler.hpp"
#include "ffddm/generate.hpp"
#include "runtime/forest/parse_data.hpp"
#include "src/analysis/lint/liveness.hpp"
#include "tests/drivers/catch.hpp"
#include "tests/random/generator.hpp"

namespace oracle {
namespace {

using ffddm::Piece;
using ffddm::lint::Life;
using Sentences = std::vector<std::string>;

constexpr std::uint32_t kWords = 4;
constexpr std::uint64_t kGenerationRounds = 40;

struct Parsed {
  std::multiset<std::string> sentences;
  std::set<std::uint32_t> rules;
  std::set<std::uint32_t> entries;

  void add(const ffddm::Parse& parse) {
    sentences.insert(parse.sentence());
    const ffddm::Forest& forest = data_of(parse).forest;
    for (const std::uint32_t node : find_used_nodes(forest).bottom_up) {
      forest.for_each_link(node, [&](const ffddm::Forest::Link& link) {
        if (link.left.kind() == Piece::Kind::rule && node != forest.top()) {
          rules.insert(link.left.number());
        } else if (link.left.kind() == Piece::Kind::entry) {
          entries.insert(link.left.number());
        }
      });
    }
  }
};

Parsed parse_every_string(const ffddm::Grammar& grammar) {
  ffddm::Parser parser(grammar);
  Parsed parsed;
  Sentences strings{""};
  for (std::uint32_t length = 1; length <= kWords; ++length) {
    for (const std::string& start : std::exchange(strings, {})) {
      for (const char* token : {"ka", "mi", "su", "to", "no"}) {
        const ffddm::Parse parse =
            parser.parse(strings.emplace_back(start + (length > 1 ? " " : "") + token));
        if (parse.status() == ffddm::Status::limit) {
          throw ffddm::LimitError(parse.limit());
        }
        if (parse.status() == ffddm::Status::parsed) {
          parsed.add(parse);
        }
      }
    }
  }
  return parsed;
}

void compare_generation(const ffddm::Grammar& grammar, const Parsed& parsed, std::uint64_t seed) {
  Sentences given;
  const auto sink = [&](std::string_view sentence) {
    given.emplace_back(sentence);
    return true;
  };
  ffddm::generate_sentences(grammar, sink, {.max_words = kWords});
  REQUIRE(std::multiset(given.begin(), given.end()) == parsed.sentences);
  // Every token has two letters.
  REQUIRE(std::ranges::is_sorted(given, {}, &std::string::size));
  given.clear();
  ffddm::generate_sentences(grammar, sink, {.max_words = kWords, .seed = seed});
  REQUIRE(std::multiset(given.begin(), given.end()) == parsed.sentences);
}

/// Returns how many are called dead.
std::size_t compare_lives(const std::vector<Life>& lives, const std::set<std::uint32_t>& used) {
  std::size_t dead = 0;
  for (std::uint32_t index = 0; index < lives.size(); ++index) {
    if (lives[index] != Life::possible) {
      REQUIRE_FALSE(used.contains(index));
      ++dead;
    }
  }
  return dead;
}

std::size_t compare_lint(const ffddm::Grammar& grammar, const Parsed& parsed) {
  const ffddm::lint::Sketch sketch = ffddm::lint::make_sketch(data_of(grammar));
  return compare_lives(sketch.rules, parsed.rules) + compare_lives(sketch.entries, parsed.entries);
}

template <typename Make>
void try_grammars(std::string_view family, Make make) {
  std::size_t fruitful = 0;
  for (std::uint64_t seed = 1; seed <= kGenerationRounds; ++seed) {
    Dice dice(family, seed);
    const std::string text = make(dice);
    INFO(text);
    const ffddm::Grammar grammar = ffddm::compile_text(text).grammar;
    try {
      const Parsed parsed = parse_every_string(grammar);
      compare_generation(grammar, parsed, seed);
      compare_lint(grammar, parsed);
      fruitful += parsed.sentences.size() > 3 ? 1 : 0;
    } catch (const ffddm::LimitError& limit) {
      INFO(limit.what());
    }
  }
  CHECK(fruitful >= kGenerationRounds / 2);
}

void try_recipe(std::string_view family, const Recipe& recipe) {
  try_grammars(family, [&](Dice& dice) { return random_grammar(recipe, dice); });
}

TEST_CASE("Generation gives exactly the strings that parse", "[generation]") {
  try_recipe("macros", {.macros = 5, .fact = 45, .call = 60, .start = 50});
  try_recipe("shapes", {.empty_rule = 15, .long_rule = 40, .literal = 25, .multiword = 30});
  try_recipe("cycles", {.empty_rule = 15, .unary_rule = 60, .may_cycle = 70, .start = 35});
  try_recipe("cyclic", {.nesting = true, .conditions = 1, .fact = 20, .knot = 90});
  try_recipe("hierarchies", {.atoms = Recipe::Types::hierarchy, .signs = Recipe::Types::hierarchy});
}

TEST_CASE("Nothing that a parse uses is called dead", "[generation]") {
  std::size_t dead_in_sketch = 0;
  std::size_t dead_in_survey = 0;
  for (std::uint64_t seed = 1; seed <= kGenerationRounds; ++seed) {
    Dice dice("dead", seed);
    const std::string text = random_grammar({.conditions = 3, .literal = 10, .start = 90}, dice);
    INFO(text);
    const ffddm::Grammar grammar = ffddm::compile_text(text).grammar;
    const Parsed parsed = parse_every_string(grammar);
    const ffddm::lint::Survey survey = ffddm::lint::make_survey(data_of(grammar));
    dead_in_sketch += compare_lint(grammar, parsed);
    dead_in_survey +=
        compare_lives(survey.rules, parsed.rules) + compare_lives(survey.entries, parsed.entries);
  }
  CHECK(dead_in_sketch > kGenerationRounds / 4);
  CHECK(dead_in_survey >= dead_in_sketch);
}

}  // namespace
}  // namespace oracle
