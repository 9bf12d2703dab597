// Choices and constraints against a list of all the trees, on random grammars with random heads.
#include "ffddm/choices.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <iomanip>
#include <sstream>

#include "ffddm/compiler.hpp"
#include "runtime/forest/choices/census.hpp"
#include "runtime/forest/choices/repeats.hpp"
#include "runtime/forest/choices/rule_facts.hpp"
#include "runtime/lcgr/grammar_data.hpp"
#include "tests/drivers/catch.hpp"
#include "tests/random/claims.hpp"
#include "tests/random/generator.hpp"

namespace oracle {
namespace {

using ffddm::Choice;
using Trees = std::vector<Analysis>;
using Counts = std::map<std::string, std::size_t>;

constexpr std::size_t kMaxListedTrees = 400;

/// Few categories and no agreement, so that most strings have many parses. 東 and 京 are also one
/// word, and `f` is fixed, disjunctive or left open.
std::string ambiguous_grammar(Dice& dice, Marking& marking) {
  std::string text = "(deftype sign cat f)\n";
  for (std::size_t rule = 0; rule < 6; ++rule) {
    const std::size_t length = dice.pick({0, 1, 1, 2, 2, 2, 2, 2, 3, 3, 4});
    const bool rises = length == 1 && dice.percent(90);
    std::string header = dice.pick({"x", "y"});
    std::string body =
        fmt::format("(<{} cat> = {})", header, rises ? "b" : dice.pick({"a", "a", "b"}));
    header += " ->";
    for (std::size_t i = 0; i < length; ++i) {
      const bool is_word = dice.percent(8);
      header += is_word ? " \"京\"" : fmt::format(" d{}", i);
      body += is_word ? ""
                      : fmt::format(" (<d{} cat> = {})", i,
                                    rises ? "a" : dice.pick({"a", "b", "{a b}"}));
    }
    text += fmt::format("(defrule rule{} ({}) {})\n", rule, header, body);
  }
  std::map<std::string, std::size_t> numbers;
  const std::vector<std::set<std::string>> values{{"p"}, {"q"}, {"r"}, {"p", "q"}, {"q", "r"}, {}};
  for (std::size_t i = 0; i < values.size(); ++i) {
    const std::string word =
        i < 3 ? std::vector{"東", "京", "東京"}[i] : dice.pick({"東", "京", "東 東"});
    const std::string label = fmt::format("e{}", i);
    marking.entries[label] = {++numbers[word], values[i]};
    std::string cases;
    for (const std::string& value : values[i]) {
      cases += fmt::format(" (<{}> = [cat: {} f: {}])", label, dice.pick({"a", "a", "b"}), value);
    }
    text += fmt::format("(defword \"{}\" ({}) (or{}))\n", word, label,
                        cases.empty() ? " (<" + label + " cat> = a)" : cases);
  }
  return text;
}

/// Gives most rules a head, and some of those relations.
std::string with_heads(const std::string& grammar, Dice& dice, Marking& marking) {
  std::string text = grammar + "\n(defrule headed (z -> \"unused\" z1) :head z1)";
  for (std::size_t at = 0; (at = text.find("(defrule rule", at)) != std::string::npos;) {
    at = text.find(' ', at) + 1;
    const std::size_t arrow = text.find("->", at) + 2;
    const std::size_t end = text.find(')', at);
    std::vector<std::string> daughters;
    std::istringstream header(text.substr(arrow, end - arrow));
    for (std::string name; header >> std::quoted(name);) {
      daughters.push_back(name);
    }
    Marking::Rule& rule = marking.rules[text.substr(at, text.find(' ', at) - at)];
    rule.relations.resize(daughters.size());
    const std::size_t head = dice.below(daughters.size() + 1);
    if (head == daughters.size() || !daughters[head].starts_with('d')) {
      continue;
    }
    rule.head = head;
    std::string names;
    for (std::size_t i = dice.percent(40) ? 0 : daughters.size(); i < daughters.size(); ++i) {
      names += " " + (rule.relations[i] = i == head ? "" : dice.pick({"mod", "arg"}));
    }
    text.insert(end + 1, " :head " + daughters[head] +
                             (names.size() > 1 ? " :relation (" + names + ")" : ""));
  }
  return text;
}

Trees list_trees(const ffddm::Parse& parse, const Marking& marking, std::size_t most) {
  Trees trees;
  ffddm::Trees listing = parse.trees({.features = ffddm::TreeOptions::Nodes::none});
  for (std::optional<ffddm::Tree> tree; trees.size() < most && (tree = listing.next());) {
    const Analysis& analysis = trees.emplace_back(*tree, marking);
    for (const ffddm::Node& node : tree->nodes) {
      const Analysis::Word* word = analysis.word(static_cast<int>(node.start) + 1);
      if (!node.word.empty() &&
          (static_cast<int>(node.governor) != word->governor || node.relation != word->relation)) {
        FAIL("the wrong governor for " << node.word << " in" << analysis.text);
      }
    }
  }
  return trees;
}

std::string key_of(const Choice& choice) {
  return choice.kind == Choice::Kind::governor
             ? fmt::format("arc {} {} {}", choice.position, choice.governor, choice.relation)
             : fmt::format("{} {} {} {}", choice.word.empty() ? "span" : choice.word,
                           choice.position, choice.last, choice.label);
}

/// Entries have labels of their own, and their spans are not listed.
Counts count_facts(const Trees& trees) {
  Counts counts;
  for (const Analysis& tree : trees) {
    for (const auto& [position, word] : tree.words) {
      ++counts[fmt::format("{} {} {} {}", word.form, position, word.last, word.label)];
      ++counts[fmt::format("arc {} {} {}", position, word.governor, word.relation)];
    }
    for (const auto& [label, first, last] : tree.spans) {
      if (tree.word(first)->label != label) {
        ++counts[fmt::format("span {} {} {}", first, last, label)];
      }
    }
  }
  std::erase_if(counts, [&](const auto& count) { return count.second == trees.size(); });
  return counts;
}

class Trial {
 public:
  Trial(const std::string& text, const Marking& marking, Dice& dice, Counts& tally)
      : grammar_(ffddm::compile_text(text).grammar),
        marking_(marking),
        dice_(dice),
        tally_(tally) {}

  void try_sentences(const std::vector<std::string>& tokens, std::string_view space) {
    ffddm::Parser parser(grammar_, {.limits = {.max_memory_bytes = 16 << 20}});
    for (std::size_t tries = 0, done = 0; tries < 60 && done < 4; ++tries) {
      std::string sentence = dice_.pick(tokens);
      for (std::size_t left = dice_.below(5); left > 0; --left) {
        sentence.append(space).append(dice_.pick(tokens));
      }
      const ffddm::Parse parse = parser.parse(sentence);
      const std::string& count = parse.count();
      INFO(sentence);
      if (count == "inf") {
        compare_endless(parse);
        done += 2;
      } else if (count.size() <= 3 && count != "?" && std::stoul(count) > 1 &&
                 std::stoul(count) <= kMaxListedTrees) {
        compare(parse, list_trees(parse, marking_, kMaxListedTrees), 3);
        ++done;
      }
    }
  }

 private:
  [[nodiscard]] ffddm::Narrowed narrow(const ffddm::Parse& parse, const std::string& text) const {
    return ffddm::narrow(parse, ffddm::constraints_from_text(text, grammar_));
  }

  /// Goes on from the narrowed parse, up to `depth` constraints in all.
  void compare(const ffddm::Parse& parse, const Trees& trees, std::size_t depth) {
    compare_choices(parse, trees);
    compare_rules(parse, trees);
    for (std::size_t i = 0; i < 2 * depth && trees.size() > 1; ++i) {
      const Claim claim = random_claim(trees, marking_, dice_);
      INFO(claim.text);
      Trees kept;
      std::ranges::copy_if(trees, std::back_inserter(kept), claim.holds);
      const ffddm::Narrowed narrowed = narrow(parse, claim.text);
      REQUIRE(narrowed.parse.count() == std::to_string(kept.size()));
      REQUIRE(narrowed.inconsistency.has_value() == kept.empty());
      if (!kept.empty() && kept.size() < trees.size()) {
        ++tally_["narrowed"];
        require_first(narrowed.parse, kept);
        compare(narrowed.parse, kept, depth - 1);
      }
    }
  }

  void require_first(const ffddm::Parse& parse, const Trees& expected) const {
    const Trees found = list_trees(parse, marking_, expected.size());
    REQUIRE(std::ranges::equal(found, expected, {}, &Analysis::text, &Analysis::text));
  }

  void compare_choices(const ffddm::Parse& parse, const Trees& trees) {
    const std::vector<Choice> choices = ffddm::choices(parse);
    Counts counts;
    for (const Choice& choice : choices) {
      REQUIRE(std::stoul(choice.count) < trees.size());
      counts[key_of(choice)] += std::stoul(choice.count);
    }
    // A grammar may repeat an entry, and trees do not tell the copies apart.
    std::erase_if(counts, [&](const auto& count) { return count.second == trees.size(); });
    REQUIRE(counts == count_facts(trees));
    if (!choices.empty()) {
      const Choice choice = dice_.pick(choices);
      INFO(choice.accept);
      REQUIRE(narrow(parse, choice.accept).parse.count() == choice.count);
      REQUIRE(narrow(parse, choice.reject).parse.count() ==
              std::to_string(trees.size() - std::stoul(choice.count)));
    }
  }

  /// The page counts the parses through the links that state a rule, so none may state it twice.
  void compare_rules(const ffddm::Parse& parse, const Trees& trees) {
    std::map<std::tuple<std::string, int, int>, std::size_t> expected;
    for (const Analysis& tree : trees) {
      for (const auto& rule : tree.rules) {
        ++expected[rule];
      }
    }
    std::erase_if(expected, [&](const auto& count) { return count.second == trees.size(); });
    const ffddm::Program& program = ffddm::program_of(grammar_);
    ffddm::Budget budget{ffddm::Limits()};
    ffddm::AnnotatedForest whole = annotate(parse, budget);
    state_rules(whole, program, budget);
    whole = without_repeats(std::move(whole), budget);
    decltype(expected) found;
    for (const ffddm::OpenFact& open : open_facts(whole, budget)) {
      if (const ffddm::Fact& fact = (*whole.annotation.facts)[open.fact];
          fact.kind == ffddm::Fact::Kind::rule) {
        found[{std::string(program.name(fact.name)), fact.position, fact.other}] =
            std::stoul(open.count);
        ++tally_["rules"];
      }
    }
    REQUIRE(found == expected);
  }

  /// The smallest trees that satisfy a constraint are the first that it leaves.
  void compare_endless(const ffddm::Parse& parse) {
    ++tally_["endless"];
    const Trees trees = list_trees(parse, marking_, 60);
    const Claim claim = random_claim(trees, marking_, dice_);
    INFO(claim.text);
    Trees kept;
    std::ranges::copy_if(trees, std::back_inserter(kept), claim.holds);
    require_first(narrow(parse, claim.text).parse, kept);

    Counts unlisted = count_facts(trees);
    for (const Choice& choice : ffddm::choices(parse)) {
      unlisted.erase(key_of(choice));
      if (dice_.percent(25)) {
        INFO(choice.accept);
        REQUIRE(narrow(parse, choice.accept).parse.count() == choice.count);
        REQUIRE(narrow(parse, choice.reject).parse.status() == ffddm::Status::parsed);
      }
    }
    REQUIRE(unlisted.empty());
  }

  ffddm::Grammar grammar_;
  const Marking& marking_;
  Dice& dice_;
  Counts& tally_;
};

template <typename Make>
Counts try_grammars(std::string_view family, const std::vector<std::string>& tokens,
                    std::string_view space, Make make) {
  const char* setting = std::getenv("FFDDM_RANDOM_ROUNDS");
  // The tallies need this many.
  const auto rounds = std::max<std::uint64_t>(150, setting == nullptr ? 0 : std::stoull(setting));
  Counts tally;
  for (std::uint64_t seed = 1; seed <= rounds; ++seed) {
    Dice dice(family, seed);
    Marking marking;
    const std::string plain = make(dice, marking);
    const std::string text = with_heads(plain, dice, marking);
    INFO(text);
    Trial(text, marking, dice, tally).try_sentences(tokens, space);
  }
  return tally;
}

TEST_CASE("constraints keep the trees that satisfy them, in text without spaces", "[choices]") {
  Counts tally = try_grammars("ambiguous", {"東", "京"}, "", ambiguous_grammar);
  CHECK(tally["narrowed"] > 300);
  CHECK(tally["endless"] > 20);
  CHECK(tally["rules"] > 300);
}

TEST_CASE("constraints keep the trees that satisfy them, where features decide", "[choices]") {
  const Recipe recipe{
      .empty_rule = 8, .long_rule = 20, .may_cycle = 5, .literal = 8, .multiword = 10};
  Counts tally = try_grammars("headed", {"ka", "mi", "su", "to", "no"}, " ",
                              [&](Dice& dice, Marking&) { return random_grammar(recipe, dice); });
  CHECK(tally["narrowed"] > 100);
}

}  // namespace
}  // namespace oracle
