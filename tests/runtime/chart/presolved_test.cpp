// What a binary file has solved ahead: it saves unifications, and changes no count.
#include <fmt/format.h>

#include "ffddm/compiler.hpp"
#include "ffddm/parser.hpp"
#include "runtime/lcgr/grammar_data.hpp"
#include "tests/drivers/catch.hpp"

using namespace ffddm;

namespace {

Grammar through_binary(const std::string& text, const CompileOptions& options = {}) {
  return Grammar::from_lcgr(compile_text(text, options).grammar.to_lcgr(Form::binary));
}

/// The meaning is only built, and the particle is tested.
const std::string kVerbs = R"(
  (deftype sign cat num per particle sem) (deftype meaning pred)
  (defstart (s) (<s cat> = s))
  (defrule clause (s -> np v p)
    (<s cat> = s <np cat> = np <v cat> = v <p cat> = p <s sem> = <v sem>
     <np num> = <v num> <np per> = <v per> <v particle> = <p particle>))
  (defddmacro verb (v name particle)
    (<v cat> = v <v particle> = <particle> <v sem> = [meaning pred: <name>])
    (or (<v num> = sg <v per> = 1st) (<v num> = pl <v per> = 3rd)))
  (defword i (w) (<w cat> = np <w num> = sg <w per> = 1st))
  (defword we (w) (<w cat> = np <w num> = pl <w per> = 1st))
  (defword up (w) (<w cat> = p <w particle> = up))
  (defword off (w) (<w cat> = p <w particle> = off)))";

std::string with_verbs(int count) {
  std::string text = kVerbs;
  for (int i = 0; i < count; ++i) {
    text += fmt::format("(defword v{0} (w) (verb <w> name{0} {1}))", i, i % 2 == 0 ? "up" : "off");
  }
  return text;
}

}  // namespace

TEST_CASE("a small grammar's file has every step, for its expanded form too") {
  for (const bool expands : {false, true}) {
    Parser parser(through_binary(with_verbs(20), {.expand_disjunctions = expands}));
    const Parse parse = parser.parse("i v6 up");
    CHECK(parse.count() == "1");
    CHECK(parse.statistics().unifications == 0);
    CHECK(parser.parse("we v6 up").count() == "0");
  }
  CHECK(Parser(compile_text(with_verbs(20)).grammar).parse("i v6 up").statistics().unifications ==
        3);
}

TEST_CASE("entries share a solved category only if the chart cannot tell them apart") {
  const Grammar many = through_binary(with_verbs(500));
  CHECK(data_of(many).presolved.terms.size() ==
        data_of(through_binary(with_verbs(20))).presolved.terms.size());
  Parser parser(many);
  for (const int verb : {0, 1, 2, 498, 499}) {
    CHECK(parser.parse(fmt::format("i v{} up", verb)).count() == (verb % 2 == 0 ? "1" : "0"));
    CHECK(parser.parse(fmt::format("i v{} off", verb)).count() == (verb % 2 == 0 ? "0" : "1"));
  }
}

TEST_CASE("entries that differ in which of their own atoms are equal are not one class") {
  Parser parser(through_binary(R"(
    (deftype sign ok)
    (defstart (s) (<s ok> = yes))
    (defddmacro same (a b ok) (<a> = <b> <ok> = yes))
    (defddmacro same (a b ok) (<a> != <b> <ok> = no))
    (defword one (w) (same p p <w ok>))
    (defword two (w) (same q r <w ok>))
    (defword three (w) (same s s <w ok>)))",
                               {.reduce = false}));
  CHECK(parser.parse("one").count() == "1");
  CHECK(parser.parse("two").count() == "0");
  CHECK(parser.parse("three").count() == "1");
}

TEST_CASE("a value that the file left out is solved again once a rule compares it") {
  Parser parser(through_binary(with_verbs(20) + R"(
    (defrule twice (s -> a b) (<s cat> = s <a cat> = v <a> = <b>)))"));
  CHECK(parser.parse("i v2 up").count() == "1");
  CHECK(parser.parse("v2 v2").count() == "1");
  CHECK(parser.parse("v2 v4").count() == "0");
  CHECK(parser.parse("i v4 up").count() == "1");
}

TEST_CASE("an entry that meets a limit is left for the sentence that has it") {
  Parser parser(through_binary(with_verbs(2) + R"(
    (defddmacro grows (l) (grows (list a | <l>)))
    (defword endless (w) (<w cat> = np) (grows _)))"));
  CHECK(parser.parse("i v0 up").count() == "1");
  CHECK(parser.parse("endless v0 up").count() != "1");
}

TEST_CASE("a grammar without disjunctions has nothing solved ahead") {
  CHECK(data_of(through_binary("(defword a (w) (<w> = {x y}))")).presolved.terms.empty());
}
