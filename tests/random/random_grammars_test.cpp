// The compiler and every variant of the parser against brute force, on families of random grammars.
//
//   FFDDM_RANDOM_SEED     the seed of each family's first grammar (1)
//   FFDDM_RANDOM_ROUNDS   the grammars in each family, which have seeds in a row
//   FFDDM_RANDOM_VERBOSE  if 1, prints the limits and the totals; if 2, each grammar too
#include <fmt/format.h>

#include <cstdlib>
#include <functional>
#include <utility>

#include "tests/drivers/catch.hpp"
#include "tests/random/generator.hpp"
#include "tests/random/printer.hpp"
#include "tests/random/reader.hpp"
#include "tests/random/sentences.hpp"
#include "tests/random/shrinker.hpp"
#include "tests/random/themes.hpp"

namespace oracle {
namespace {

using Types = Recipe::Types;
using SentenceMaker = decltype(&random_sentences);

constexpr std::uint64_t kRounds = 160;
/// Folding takes much longer than anything else.
constexpr std::uint64_t kRecursiveRounds = 40;
constexpr std::uint64_t kThemedRounds = 100;
/// Long sentences are slow both to parse and to solve.
constexpr std::uint64_t kLongRounds = 40;

std::uint64_t setting(const char* name, std::uint64_t otherwise) {
  const char* text = std::getenv(name);
  return text == nullptr ? otherwise : std::stoull(text);
}

std::string report(const Counterexample& example) {
  std::string sentences;
  for (const Words& words : example.sentences) {
    sentences += "sentence: " + join(words) + "\n";
  }
  const auto& [variant, sentence, disagreement] = example.failure;
  return fmt::format("{}{}failed:   {} ({}) on \"{}\"\nexpected: {}\nactual:   {}\n",
                     print(example.model), sentences, disagreement.check, variant, join(sentence),
                     disagreement.expected, disagreement.actual);
}

/// Bounds in percent, which keep a family from going trivial unnoticed.
struct Shares {
  // Lower bounds, of the sentences.
  std::size_t parsed = 45;
  std::size_t rejected = 10;
  std::size_t ambiguous = 20;
  std::size_t several_readings = 10;
  std::size_t features = 40;
  std::size_t endless = 0;
  std::size_t expanded = 80;
  std::size_t deep = 0;
  // Lower bounds, of the grammars.
  std::size_t impossible_definition = 0;
  std::size_t refused_cycle = 0;
  std::size_t clash = 25;
  std::size_t refusing_constraint = 0;
  std::size_t refusing_difference = 0;
  std::size_t refusal_after_waiting = 0;
  // Upper bounds: of the sentences, the runs and the features.
  std::size_t skipped = 12;
  std::size_t limited = 0;
  std::size_t features_skipped = 5;
};

/// Wide, because these families are small. Recursion is seldom expanded.
constexpr Shares kRecursive{.parsed = 25,
                            .ambiguous = 8,
                            .several_readings = 8,
                            .features = 20,
                            .expanded = 0,
                            .clash = 15,
                            .skipped = 20,
                            .limited = 5};

void check_shares(const Tally& tally, const Shares& bounds) {
  const auto share = [](std::size_t part, std::size_t whole) {
    return 100.0 * static_cast<double>(part) / static_cast<double>(whole);
  };
  const auto at_least = [&](const char* what, std::size_t part, std::size_t whole,
                            std::size_t bound) {
    INFO(what);
    CHECK(share(part, whole) >= static_cast<double>(bound));
  };
  const auto at_most = [&](const char* what, std::size_t part, std::size_t whole,
                           std::size_t bound) {
    INFO(what);
    CHECK(share(part, whole) <= static_cast<double>(bound));
  };
  const std::size_t all = tally.sentences;
  at_least("parsed", tally.parsed, all, bounds.parsed);
  at_least("rejected", all - tally.parsed - tally.skipped, all, bounds.rejected);
  at_least("ambiguous", tally.ambiguous, all, bounds.ambiguous);
  at_least("with several readings", tally.with_several_readings, all, bounds.several_readings);
  at_least("with features", tally.with_features, all, bounds.features);
  at_least("endless", tally.endless, all, bounds.endless);
  at_least("expanded", tally.expanded, all, bounds.expanded);
  at_least("with an impossible definition", tally.with_impossible_definition, tally.grammars,
           bounds.impossible_definition);
  at_least("with a refused cycle", tally.with_refused_cycle, tally.grammars, bounds.refused_cycle);
  at_least("with a clash", tally.with_clash, tally.grammars, bounds.clash);
  at_least("deep", tally.deep, all, bounds.deep);
  at_least("with a constraint that refuses a tree", tally.with_refusing_constraint, tally.grammars,
           bounds.refusing_constraint);
  at_least("with a difference that refuses a tree", tally.with_refusing_difference, tally.grammars,
           bounds.refusing_difference);
  at_least("with one that does so after waiting", tally.with_refusal_after_waiting, tally.grammars,
           bounds.refusal_after_waiting);
  // No family means to force an infinite value.
  at_most("infinite", tally.infinite, tally.grammars, 0);
  at_most("skipped", tally.skipped, all, bounds.skipped);
  at_most("ending in a limit", tally.limited, tally.runs, bounds.limited);
  at_most("features skipped", tally.features_skipped, tally.features, bounds.features_skipped);
}

void print_tally(std::string_view family, const Tally& tally) {
  fmt::print(
      "{}: {} grammars ({} impossible, {} cyclic, {} clashing); {} sentences ({} parsed, {} "
      "ambiguous, {} with "
      "readings, {} with features, {} endless, {} expanded, {} skipped); {} runs ({} limited); {} "
      "features ({} "
      "skipped)\n",
      family, tally.grammars, tally.with_impossible_definition, tally.with_refused_cycle,
      tally.with_clash, tally.sentences, tally.parsed, tally.ambiguous, tally.with_several_readings,
      tally.with_features, tally.endless, tally.expanded, tally.skipped, tally.runs, tally.limited,
      tally.features, tally.features_skipped);
  fmt::print(
      "  grammars refusing a tree: {} by a constraint, {} by a difference ({} after waiting); {} "
      "infinite; {} deep sentences\n",
      tally.with_refusing_constraint, tally.with_refusing_difference,
      tally.with_refusal_after_waiting, tally.infinite, tally.deep);
}

void try_grammar(const Model& model, SentenceMaker make_sentences, Dice& dice, Tally& tally) {
  // Printed in full for the sake of a crash, which leaves no chance to shrink.
  INFO(print(model));
  Solver solver(model);
  Enumerator enumerator(solver);
  const std::vector<Words> sentences = make_sentences(model, enumerator, dice);
  if (const std::optional<Failure> failure = compare(solver, enumerator, sentences, tally)) {
    // Catch2 would wrap the lines.
    fmt::print("\nShrunk:\n{}\n", report(shrink({model, sentences, *failure})));
    FAIL(failure->disagreement.check << " (" << failure->variant << ") on \""
                                     << join(failure->sentence) << '"');
  }
}

void try_family(std::string_view family, const std::function<std::string(Dice&)>& generate,
                const Shares& bounds, std::uint64_t usual_rounds = kRounds,
                SentenceMaker make_sentences = random_sentences) {
  const std::uint64_t first = setting("FFDDM_RANDOM_SEED", 1);
  const std::uint64_t rounds = setting("FFDDM_RANDOM_ROUNDS", usual_rounds);
  const std::uint64_t verbose = setting("FFDDM_RANDOM_VERBOSE", 0);
  Tally tally;
  for (std::uint64_t seed = first; seed < first + rounds; ++seed) {
    INFO("FFDDM_RANDOM_SEED=" << seed << " FFDDM_RANDOM_ROUNDS=1");
    Dice dice(family, seed);
    const Model model = read_model(generate(dice));
    if (verbose > 1) {
      fmt::print(stderr, "; {}, seed {}\n{}", family, seed, print(model));
    }
    try_grammar(model, make_sentences, dice, tally);
    for (const std::string& limit : std::exchange(tally.limits, {})) {
      if (verbose > 0) {
        fmt::print(stderr, "{}, seed {}: {}\n", family, seed, limit);
      }
    }
  }
  if (verbose > 0) {
    print_tally(family, tally);
  }
  if (rounds >= usual_rounds) {
    check_shares(tally, bounds);
  }
}

void try_family(std::string_view family, const Recipe& recipe, const Shares& bounds = {}) {
  try_family(
      family, [&](Dice& dice) { return random_grammar(recipe, dice); }, bounds,
      recipe.recursion == Recipe::Recursion::none ? kRounds : kRecursiveRounds);
}

TEST_CASE("Macros of several arguments that call each other parse as by brute force", "[macros]") {
  try_family("macros", {.macros = 5, .fact = 45, .call = 60});
}

TEST_CASE("Features shared between types parse as by brute force", "[shared]") {
  try_family("shared", {.structures = Types::shared, .signs = Types::shared});
}

TEST_CASE("Definitions that never hold parse as by brute force", "[impossible]") {
  try_family("impossible",
             {.macros = 4, .call = 35, .junction = 25, .contradiction = 7, .wrong_sort = 5},
             {.impossible_definition = 70});
}

TEST_CASE("Structures that would contain themselves parse as by brute force", "[cyclic]") {
  try_family("cyclic",
             {.nesting = true,
              .conditions = 1,
              .fact = 20,
              .knot = 90,
              .local = 15,
              .rule_link = 85,
              .link = 50},
             {.refused_cycle = 40});
}

TEST_CASE("Junctions, choices, brackets, lists and locals parse as by brute force", "[notation]") {
  try_family("notation",
             {.lists = true, .junction = 40, .choice = 30, .local = 20, .any = 8, .rule_link = 40});
}

TEST_CASE("Rules of any length, words in rules and long entries parse as by brute force",
          "[shapes]") {
  try_family("shapes", {.conditions = 1,
                        .empty_rule = 15,
                        .unary_rule = 20,
                        .long_rule = 60,
                        .literal = 25,
                        .multiword = 25,
                        .start = 45});
}

TEST_CASE("Unary cycles and empty rules parse as by brute force", "[cycles]") {
  try_family("cycles", {.empty_rule = 15, .unary_rule = 60, .may_cycle = 70, .start = 35},
             {.endless = 10});
}

TEST_CASE("Hierarchies of atoms parse as by brute force", "[atoms]") {
  try_family("atoms", {.atoms = Types::hierarchy, .conditions = 3});
}

TEST_CASE("Hierarchies of structures parse as by brute force", "[hierarchies]") {
  try_family("hierarchies", {.structures = Types::hierarchy, .signs = Types::hierarchy});
}

TEST_CASE("Hierarchies of atoms and structures together parse as by brute force", "[mixed]") {
  try_family("mixed", {.atoms = Types::hierarchy,
                       .structures = Types::mixed,
                       .nesting = true,
                       .knot = 30,
                       .wrong_sort = 4});
}

TEST_CASE("Member, append and select parse as by brute force", "[lists]") {
  try_family("lists",
             {.lists = true,
              .recursion = Recipe::Recursion::list_macros,
              .macros = 1,
              .conditions = 1,
              .call = 40},
             kRecursive);
}

TEST_CASE("Random recursive macros parse as by brute force", "[recursion]") {
  try_family(
      "recursion",
      {.lists = true, .recursion = Recipe::Recursion::random, .macros = 1, .fact = 50, .call = 55},
      kRecursive);
}

TEST_CASE("Recursion that does not fold parses as by brute force", "[unfoldable]") {
  const auto generate = [](Dice& dice) {
    const Recipe::Recursion recursion =
        dice.pick({Recipe::Recursion::list_macros, Recipe::Recursion::random});
    return random_grammar({.lists = true,
                           .recursion = recursion,
                           .unfoldable = true,
                           .macros = 1,
                           .conditions = 1,
                           .call = 50},
                          dice);
  };
  try_family("unfoldable", generate, kRecursive, kRecursiveRounds);
}

TEST_CASE("Logical forms built by rules parse as by brute force", "[compositional]") {
  try_family("compositional", random_compositional_grammar,
             {.refused_cycle = 3, .clash = 15, .limited = 1});
}

TEST_CASE("Logical forms built through subcategorisation parse as by brute force", "[lexicalist]") {
  try_family("lexicalist", random_lexicalist_grammar,
             {.expanded = 50, .refused_cycle = 2, .clash = 75});
}

TEST_CASE("All of the language at once parses as by brute force", "[everything]") {
  try_family("everything",
             {.atoms = Types::hierarchy,
              .structures = Types::mixed,
              .nesting = true,
              .lists = true,
              .recursion = Recipe::Recursion::list_macros,
              .conditions = 1,
              .fact = 60,
              .knot = 20,
              .contradiction = 1,
              .empty_rule = 8,
              .unary_rule = 25,
              .may_cycle = 20,
              .literal = 10,
              .multiword = 10},
             kRecursive);
}

TEST_CASE("Constraints on meets and on lone types parse as by brute force", "[constraints]") {
  const auto generate = [](Dice& dice) {
    if (dice.percent(55)) {
      return random_themed_grammar({kMeets}, dice);
    }
    const Types structures = dice.pick({Types::shared, Types::hierarchy, Types::mixed});
    const Types signs = dice.pick({Types::single, Types::hierarchy});
    return random_grammar({.atoms = Types::hierarchy,
                           .structures = structures,
                           .signs = signs,
                           .conditions = 1,
                           .fact = 50,
                           .constraint = 30},
                          dice);
  };
  try_family("constraints", generate,
             {.expanded = 50, .refusing_constraint = 25, .features_skipped = 10}, kThemedRounds);
}

TEST_CASE("Recursive and disjunctive constraints parse as by brute force", "[typed-lists]") {
  const auto generate = [](Dice& dice) {
    return random_themed_grammar({dice.percent(65) ? kTypedLists : kCopiedLists}, dice);
  };
  try_family("typed-lists", generate,
             {.several_readings = 8,
              .expanded = 0,
              .refusing_constraint = 60,
              .limited = 5,
              .features_skipped = 30},
             kLongRounds);
}

TEST_CASE("Differences that wait parse as by brute force", "[differences]") {
  const auto generate = [](Dice& dice) {
    if (dice.percent(55)) {
      return random_themed_grammar({kWaiting}, dice);
    }
    const Types types = dice.pick({Types::single, Types::hierarchy});
    const bool bare = dice.percent(35);
    return random_grammar({.atoms = types,
                           .structures = types,
                           .fact = 55,
                           .difference = 70,
                           .bare_differences = bare,
                           .junction = 20,
                           .may_cycle = 15},
                          dice);
  };
  try_family("differences", generate,
             {.expanded = 50, .refusing_difference = 50, .refusal_after_waiting = 18},
             kThemedRounds);
}

TEST_CASE("Lists that are both collected and tested parse as by brute force", "[collected]") {
  const auto generate = [](Dice& dice) { return random_themed_grammar({kCollected}, dice); };
  try_family("collected", generate, {.several_readings = 8, .deep = 30}, kLongRounds,
             long_sentences);
}

TEST_CASE("Cycles within what is only collected parse as by brute force", "[knots]") {
  const auto generate = [](Dice& dice) { return random_themed_grammar({kKnots}, dice); };
  try_family("knots", generate,
             {.several_readings = 8, .deep = 5, .refused_cycle = 35, .limited = 3}, kLongRounds,
             long_sentences);
}

TEST_CASE("Constraints, differences and collected lists together parse as by brute force",
          "[together]") {
  const auto generate = [](Dice& dice) {
    if (dice.percent(25)) {
      return random_grammar({.atoms = Types::hierarchy,
                             .structures = Types::mixed,
                             .lists = true,
                             .conditions = 1,
                             .fact = 50,
                             .constraint = 25,
                             .difference = 50,
                             .may_cycle = 15},
                            dice);
    }
    std::vector<Theme> themes = dice.pick<std::vector<Theme>>(
        {{kCollected}, {kCollected, kTypedLists}, {kKnots}, {kKnots, kCopiedLists}});
    themes.insert(themes.end(), {kMeets, kWaiting, kCrossings});
    return random_themed_grammar(themes, dice);
  };
  try_family("together", generate,
             {.parsed = 35,
              .features = 25,
              .expanded = 0,
              .deep = 8,
              .refused_cycle = 12,
              .refusing_constraint = 18,
              .refusing_difference = 25,
              .refusal_after_waiting = 2,
              .limited = 5,
              .features_skipped = 30},
             kLongRounds, long_sentences);
}

}  // namespace
}  // namespace oracle
