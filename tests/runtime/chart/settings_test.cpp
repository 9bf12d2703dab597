// The settings that bear on the chart, and the trees of a chart that passes a limit. The counts are
// worked out by reasoning.
#include <set>

#include "ffddm/compiler.hpp"
#include "ffddm/generate.hpp"
#include "ffddm/parser.hpp"
#include "ffddm/render.hpp"
#include "runtime/base/internals.hpp"
#include "runtime/chart/shortcuts.hpp"
#include "tests/drivers/catch.hpp"
#include "tests/drivers/compiling.hpp"

namespace settings_test {
namespace {

using namespace ffddm;

/// The constraint lets a chart over graphs be tried.
const std::string kSigns =
    "(deftype sign k needs is) (deftype x :isa sign)\n"
    "(defconstraint x (s) (<s k> = x))\n";

/// The count, on which both kinds of chart must agree.
std::string count_of(const std::string& text, const std::string& sentence) {
  const Grammar grammar = compile_text(kSigns + text).grammar;
  std::string count = Parser(grammar).parse(sentence).count();
  CHECK(Internals::make<Parser>(grammar, ParserOptions(), Parser::Shortcuts{.graphs = false})
            .parse(sentence)
            .count() == count);
  return count;
}

}  // namespace

TEST_CASE("A rule for the whole sentence applies nowhere else") {
  const std::string rules = R"(
    (defword a (w) (<w k> = n))
    (defrule pair (m -> l r) (<m k> = n <l k> = n <r k> = n))
    (defrule twin (m -> l r) (<m k> = n <l k> = n <r k> = n))
    (defrule over (m -> d) (<m k> = s <d k> = n))
    (defstart (s) (<s k> = s)))";
  const std::string whole = "(defsetting rules.whole-sentence twin)";
  // There are 5 binary trees, with 3 nodes each; with the setting, only the top has a choice.
  CHECK(count_of(rules, "a a a a") == "40");
  CHECK(count_of(rules + whole, "a a a a") == "10");
  CHECK(count_of(rules + "(defsetting rules.whole-sentence twin pair)", "a a a") == "0");
  CHECK(count_of(rules + "(defsetting rules.whole-sentence over)", "a") == "1");

  const std::string empty =
      "(defrule none (m ->) (<m k> = e))"
      "(defrule both (m -> l r) (<m k> = n <l k> = e <r k> = e))";
  CHECK(count_of(rules + empty, "a") == "inf");
  CHECK(count_of(rules + empty + "(defsetting rules.whole-sentence both)", "a") == "1");

  std::set<std::string> sentences;
  generate_sentences(
      compile_text(kSigns + rules + "(defsetting rules.whole-sentence twin pair)").grammar,
      [&](std::string_view sentence) { return sentences.emplace(sentence).second; },
      {.max_words = 4});
  CHECK(sentences == std::set<std::string>{"a", "a a"});
  CHECK_THAT(test::messages(kSigns + rules + "(defsetting rules.whole-sentence tin)").at(0),
             Contains("there is no rule named 'tin'"));
}

TEST_CASE("A rule over phrases takes no word, and may share its name with a lexical rule") {
  const std::string rules = R"(
    (defword a (w) (<w k> = n))
    (defrule pair (m -> l r) (<m k> = n <l k> = n <r k> = n))
    (defrule up (m -> d) (<m k> = s <d k> = n))
    (defstart (s) (<s k> = s))
    (defsetting rules.over-phrases up))";
  CHECK(count_of(rules, "a") == "0");
  CHECK(count_of(rules, "a a") == "1");
  const std::string lexical = "(deflexrule up (m -> d) (<m k> = s <d k> = n))";
  CHECK(count_of(rules + lexical, "a") == "1");
  CHECK(count_of(rules + lexical, "a a a") == "2");
  // The word and the phrase have one span and one category, and only the phrase counts.
  CHECK(count_of(rules + R"((defword "a a" (w) (<w k> = n)))", "a a") == "1");
}

TEST_CASE("A word is left out unless some word has what it needs") {
  const std::string rules = R"(
    (deftype particle) (deftype up :isa particle)
    (defword look (w) (<w> = [needs: up is: verb]))
    (defword look (w) (<w> = [needs: out is: verb]))
    (defword look (w) (<w is> = verb))
    (defword up (w) (<w is> = up))
    (defword by (w) (<w is> = particle))
    (defword out (w) (<w is> = out))
    (defword it (w) (<w k> = n))
    (defrule any (m -> l r) (<m k> = s))
    (defsetting words.depend needs is))";
  CHECK(count_of(rules, "look") == "1");
  CHECK(count_of(rules, "look up") == "2");
  CHECK(count_of(rules, "by look") == "2");
  CHECK(count_of(rules, "look out up") == "6");
  // It leaves open what it is.
  CHECK(count_of(rules, "look it") == "3");
}

TEST_CASE("A sentence that looks at all of a collected value does not spoil those after it") {
  Parser parser(compile_text(kSigns + R"(
    (deftype tree left right)
    (defword a (w) (<w k> = n <w is> = leaf))
    (defword and (w) (<w k> = c))
    (defrule pair (m -> l r) (<m k> = n <l k> = n <r k> = n <m is> = [left: <l is> right: <r is>]))
    (defrule same (m -> l c r) (<m k> = s <l k> = n <c k> = c <r k> = n <l is> = <r is>))
    (defsetting rules.whole-sentence same)
    (defsetting chart.leave-out is))")
                    .grammar,
                {.limits = {.max_memory_bytes = 32 << 20}});
  // These are Catalan numbers: both sides have the same tree.
  CHECK(parser.parse("a a a a a a a and a a a a a a a").count() == "132");
  const Parse later = parser.parse(test::repeat("a ", 20));
  CHECK(later.count() == "1767263190");
  CHECK(later.statistics().edges == 20 * 21 / 2);
}

TEST_CASE("A chart over graphs that passes a limit still gives some parses") {
  const Grammar grammar = compile_text(kSigns + R"(
    (defword a (w) (<w k> = leaf))
    (defrule pair (m -> l r) (<m> = [k: node needs: <l> is: <r>]))
    (defstart (s) (<s needs k> = leaf <s is is k> = leaf)))")
                              .grammar;
  auto parser =
      Internals::make<Parser>(grammar, ParserOptions{.limits = {.max_memory_bytes = 4 << 20}},
                              Parser::Shortcuts{.output_only = false});
  const Parse hard = parser.parse(test::repeat("a ", 18));
  CHECK(hard.status() == Status::limit);
  CHECK(hard.count() == "?");
  CHECK_THAT(hard.limit(), Contains("the chart needs more than 4 MB"));
  Trees trees = hard.trees();
  std::size_t found = 0;
  for (auto tree = trees.next(); tree && found < 5; tree = trees.next(), ++found) {
    const Node& root = tree->nodes.front();
    const Node& right = tree->nodes.at(root.children.at(1));
    CHECK(root.end == 18);
    CHECK(right.start == 1);
    CHECK(tree->nodes.at(right.children.at(1)).start == 17);
  }
  CHECK(found > 0);
  // Between the first word and the last, four words have 5 trees.
  CHECK(parser.parse("a a a a a a").count() == "5");
}

}  // namespace settings_test
