// Counts and trees of small grammars, worked out by reasoning.
#include <fmt/format.h>

#include <set>

#include "ffddm/compiler.hpp"
#include "ffddm/parser.hpp"
#include "ffddm/render.hpp"
#include "runtime/output/render/line.hpp"
#include "tests/drivers/catch.hpp"

using namespace ffddm;
using Strings = std::vector<std::string>;

namespace {

Parse parse(const std::string& grammar, const std::string& sentence,
            const ParserOptions& options = {}) {
  return Parser(compile_text(grammar).grammar, options).parse(sentence);
}

std::string count(const std::string& grammar, const std::string& sentence) {
  return parse(grammar, sentence).count();
}

Strings trees(const Parse& result, std::size_t most) {
  Strings all;
  Trees cursor = result.trees({.features = TreeOptions::Nodes::none});
  for (auto tree = cursor.next(); tree && all.size() < most; tree = cursor.next()) {
    all.push_back(to_brackets(*tree));
  }
  return all;
}

/// A value on one line, without the names of its types.
std::string brief(const Value& value) {
  std::string text = value.name;
  for (const Feature& feature : value.features) {
    text += (text.empty() ? "" : " ") + feature.name + ":" + brief(feature.value);
  }
  for (const Value& item : value.items) {
    text += (text.empty() ? "" : " ") + brief(item);
  }
  const std::string tag = value.tag == 0 ? "" : fmt::format("#{}", value.tag);
  switch (value.kind) {
    case Value::Kind::structure:
      return tag + "[" + text + "]";
    case Value::Kind::list:
      return tag + "(" + text + (value.open ? "...)" : ")");
    case Value::Kind::choice:
      return tag + "{" + text + "}";
    default:
      return tag + text;
  }
}

Features features_of(const Parse& result, std::size_t node = 0) {
  return result.trees().next().value().nodes.at(node).features.value();
}

/// `pattern` once for each number below `times`, with the number in place of {0}.
std::string each(int times, const std::string& pattern) {
  std::string text;
  for (int i = 0; i < times; ++i) {
    text += fmt::format(fmt::runtime(pattern), i);
  }
  return text;
}

const std::string kAgreement = R"(
(deftype sign pos agr) (deftype agr num per)
(defstart (s) (<s pos> = sentence))
(defrule clause (s -> np vp)
  (<s pos> = sentence <np pos> = noun <vp pos> = verb <np agr> = <vp agr> <s agr> = <vp agr>))
(defword sheep (np) (<np pos> = noun <np agr per> = 3rd))
(defword someone (np) (<np pos> = noun))
(defword walk (vp) (<vp pos> = verb) (not3s <vp agr>))
(defddmacro not3s (agr) (<agr num> = sing <agr per> = {1st 2nd}))
(defddmacro not3s (agr) (<agr num> = plural)))";

const std::string kLists = R"(
(defddmacro append (a b c) (<a> = (list) <b> = <c>))
(defddmacro append (a b c) (<a> = (list ?h | ?t) <c> = (list ?h | ?r)) (append ?t <b> ?r))
(defddmacro member (x l) (or (<l first> = <x>) (member <x> <l rest>))))";

const std::string kMeanings = R"(
(deftype sign cat sem) (deftype with whole part)
(defstart (np) (<np cat> = np))
(defrule attach (np -> head "with" object)
  (<np> = [cat: np sem: [with whole: <head sem> part: <object sem>]]
   <head cat> = np <object cat> = np))
(defword cats (np) (<np> = [cat: np sem: cat]))
(defword dogs (np) (<np> = [cat: np sem: dog])))";

}  // namespace

TEST_CASE("60 words under x -> x x have Catalan(59) parses") {
  CHECK(count("(defrule pair (x -> x x)) (defword a (x))", repeat("a ", 60)) ==
        "405944995127576985730643443367112");
}

TEST_CASE("words with 60 independent disjunctions combine") {
  const std::string rule = "(deftype w" + each(60, " f{0}") + ") (deftype other" +
                           each(60, " f{0}") + ") (deftype pair one two)" +
                           "(defrule same (m -> l r) (<m> = <l> <l> = <r>))";
  const std::string disjunctions =
      GENERATE(each(60, "(<w f{0}> = {{a b}})"), each(60, "(or (<w f{0}> = a) (<w f{0}> = b))"),
               each(60,
                    "(or (<w f{0}> = [pair one: a two: b]) (<w f{0}> = [pair one: b two: a]) "
                    "(<w f{0}> = a))"));
  const std::string grammar = rule + "(defword open (w) " + disjunctions + ")" +
                              "(defword fits (w) (<w> = [w" + each(60, " f{0}: a") + "]))" +
                              "(defword clashes (w) (<w f59> = c))";
  const Parse result = parse(grammar, "open open open");
  CHECK(result.count() == "2");
  const Tree tree = result.trees({.max_readings = 5}).next().value();
  CHECK(tree.readings.size() == 5);
  CHECK(tree.more_readings);
  CHECK(count(grammar, "open fits") == "1");
  CHECK(count(grammar, "open clashes") == "0");
}

TEST_CASE("disjuncts do not multiply the count, but entries and rules do") {
  CHECK(count("(defword a (x) (<x> = {p q r}))", "a") == "1");
  CHECK(count("(defword a (x)) (defword a (x)) (defword a (x))", "a") == "3");
  CHECK(count("(defrule one (s -> \"a\")) (defrule two (s -> \"a\"))", "a") == "2");
  CHECK(count("(defword a (x)) (defstart (s) (<s> = p)) (defstart (s) (<s> = q))", "a") == "1");
}

TEST_CASE("a structure that contains itself fails even where the mother cannot see it") {
  const std::string grammar = R"((deftype t f g) (deftype box in)
    (defrule r (s -> l r) (<s> = done <l> = <r>))
    (defword same (x) (<x f> = <x g>))
    (defword inside (x) (<x f in> = <x g>)))";
  CHECK(count(grammar, "same same") == "1");
  CHECK(count(grammar, "same inside") == "0");
}

TEST_CASE("empty rules may stand first, last and alone") {
  const std::string grammar = R"((defstart (s) (<s> = s))
    (defrule gap (e ->) (<e> = e))
    (defrule gaps (f -> l r) (<f> = f <l> = e <r> = e))
    (defrule wrap (s -> l "a" r) (<s> = s <l> = {e f} <r> = {e f})))";
  CHECK(count(grammar, "a") == "4");
  CHECK(trees(parse(grammar, "a"), 1) == Strings{"(s (e) a (e))"});
}

TEST_CASE("only a cycle inside a parse makes the count inf") {
  const std::string grammar = R"((defstart (s) (<s> = s))
    (defrule again (x -> y) (<x> = x <y> = x))
    (defrule use (s -> x "!") (<s> = s <x> = x))
    (defword a (x) (<x> = x)) (defword a (s) (<s> = s)))";
  CHECK(count(grammar, "a") == "1");
  CHECK(count(grammar, "a !") == "inf");
  CHECK(trees(parse(grammar, "a !"), 3) ==
        Strings{"(s (x a) !)", "(s (x (x a)) !)", "(s (x (x (x a))) !)"});
}

TEST_CASE("a cycle through disjunctions closes, with either method") {
  const std::string grammar = R"((deftype t f g)
    (defrule turn (x -> y) (or (<x f> = <y g> <x g> = <y f>) (<x f> = [t f: a] <x g> = <y g>)))
    (defword a (x) (<x f> = {a b} <x g> = c)))";
  const Method method = GENERATE(Method::projection, Method::unification);
  CHECK(parse(grammar, "a", {.method = method}).count() == "inf");
}

TEST_CASE("terms that grow without end are a limit, and the next sentence is still parsed") {
  Parser parser(compile_text(R"((deftype s of) (defstart (x) (<x> = z))
    (defrule up (x -> y) (<x of> = <y> <y of> = _))
    (defrule down (x -> y "!") (<y of of> = <x>))
    (defrule same (x -> y z) (<y> = <z> <x> = z))
    (defword a (x) (<x of> = z)) (defword b (x) (<x> = z)))")
                    .grammar);
  // `down` looks only so deep, and just one use of `up` fits it. But `same` looks at everything.
  CHECK(parser.parse("a !").count() == "1");
  const Parse endless = parser.parse("a a");
  CHECK(endless.status() == Status::limit);
  CHECK(endless.count() == "?");
  CHECK(parser.parse("b").count() == "1");
}

TEST_CASE("an entry or a word in a rule may cover several tokens") {
  const std::string grammar = R"((defrule to (s -> "to the" x) (<x> = city))
    (defrule two (x -> l r) (<x> = city <l> = part <r> = part))
    (defword "new york" (x) (<x> = city)) (defword new (x) (<x> = part))
    (defword york (x) (<x> = part)))";
  const Parse result = parse(grammar, "to the new york");
  CHECK(result.count() == "2");
  const Tree tree = result.trees().next().value();
  REQUIRE(tree.nodes.size() == 3);
  CHECK((tree.nodes[1].end == 2 && tree.nodes[2].start == 2 && tree.nodes[0].end == 4));
}

TEST_CASE("every tree is listed once, and a few come at once out of very many") {
  const std::string grammar = "(defrule pair (x -> x x)) (defword a (x))";
  const Strings all = trees(parse(grammar, repeat("a ", 8)), 1000);
  CHECK(all.size() == 429);
  CHECK(std::set(all.begin(), all.end()).size() == 429);
  CHECK(trees(parse(grammar, repeat("a ", 60)), 3).size() == 3);
}

TEST_CASE("each node shows what the whole parse knows about it") {
  const Parse result = parse(kAgreement, "sheep walk");
  CHECK(brief(features_of(result, 1).value) == "[pos:noun agr:[num:plural per:3rd]]");
  CHECK(brief(features_of(result, 2).value) == "[pos:verb agr:[num:plural per:3rd]]");
}

TEST_CASE("a disjunction that stays open is shown whole, and gives the readings") {
  const Parse result = parse(kAgreement, "someone walk");
  CHECK(brief(features_of(result).value) ==
        "[pos:sentence agr:{[num:sing per:{1st 2nd}] [num:plural]}]");
  Strings readings;
  const Tree tree = result.trees({.max_readings = 10}).next().value();
  for (const Features& reading : tree.readings) {
    readings.push_back(brief(reading.value.features.at(1).value));
  }
  CHECK(readings == Strings{"[num:sing per:1st]", "[num:sing per:2nd]", "[num:plural]"});
}

TEST_CASE("the most specific type is shown by name") {
  const std::string grammar = R"((deftype head) (deftype nominal :isa head case)
    (deftype verbal :isa head form) (deftype gerund :isa (nominal verbal)) (deftype noun :isa nominal)
    (defrule same (m -> l r) (<m> = <l> <l> = <r>))
    (defword n (x) (<x case> = nom)) (defword v (x) (<x> = [verbal])))";
  CHECK(features_of(parse(grammar, "n")).value.types == Strings{"nominal"});
  CHECK(features_of(parse(grammar, "n v")).value.types == Strings{"gerund"});
}

TEST_CASE("a term that doubles with each word stays small") {
  const Parse result = parse(R"((deftype two l r)
    (defrule double (x -> y "a") (<x l> = <y> <x r> = <y>))
    (defrule same (x -> y "=" z) (<x> = done <y> = <z> <y l> = _))
    (defword z (x) (<x> = z)) (defstart (x) (<x> = done)))",
                             "z " + repeat("a ", 80) + "= z " + repeat("a ", 80));
  CHECK(result.count() == "1");
  CHECK(brief(features_of(result, 1).value).size() < 2000);
}

TEST_CASE("a recursive macro on an open list waits for the words that close it") {
  const std::string grammar = kLists + R"((defrule same (m -> l r) (<m> = <l> <l> = <r>))
    (defword has-a (x) (member a <x>)) (defword ends-b (x) (append _ (list b) <x>))
    (defword ab (x) (<x> = (list a b))) (defword bb (x) (<x> = (list b b))))";
  CHECK(count(grammar, "has-a ends-b ab") == "2");
  CHECK(count(grammar, "has-a ends-b bb") == "0");
  const Features open = features_of(parse(grammar, "has-a"));
  REQUIRE(open.constraints.size() == 1);
  CHECK(open.constraints[0].macro == "member");
}

TEST_CASE("recursion that does not fold is a limit only if a parse depends on it") {
  const std::string grammar = R"((deftype s of)
    (defddmacro reaches (from to) (or (<from> = <to>) (reaches [s of: <from>] <to>)))
    (defddmacro grow (x) (or (<x> = a) (grow [s of: <x>])))
    (defrule same (m -> l r) (<m> = <l> <l> = <r>))
    (defword number (x) (reaches z <x>)) (defword two (x) (<x of of> = z))
    (defword endless (x) (grow z)))";
  CHECK(count(grammar, "number two") == "1");
  const Parse endless = parse(grammar, "endless");
  CHECK(endless.status() == Status::limit);
  CHECK_THAT(endless.limit(), Contains("'grow'"));
}

TEST_CASE("a recursive macro that runs backwards on a closed list gives all its readings") {
  const std::string grammar = kLists + R"(
    (defddmacro select (x l r) (<l> = (list <x> | <r>)))
    (defddmacro select (x l r) (<l> = (list ?h | ?t) <r> = (list ?h | ?u)) (select <x> ?t ?u))
    (defddmacro perm (a b) (<a> = (list) <b> = (list)))
    (defddmacro perm (a b) (<a> = (list ?h | ?t)) (select ?h <b> ?r) (perm ?t ?r))
    (defddmacro rev (a b) (<a> = (list) <b> = (list)))
    (defddmacro rev (a b) (<a> = (list ?h | ?t)) (rev ?t ?r) (append ?r (list ?h) <b>))
    (defword shuffled (x) (perm <x> (list a b c d))) (defword reversed (x) (rev <x> (list a b c))))";
  CHECK(parse(grammar, "shuffled").trees({.max_readings = 99}).next().value().readings.size() ==
        24);
  CHECK(brief(features_of(parse(grammar, "reversed")).value) == "(c b a)");
}

TEST_CASE("a cycle of rules that repeats a recursive condition closes") {
  const std::string cycle =
      kLists + "(defword w (x)) (defrule r (s -> a) (<s> = <a>) (member b <s>))";
  CHECK(count(cycle, "w") == "inf");
  CHECK(count(cycle + "(defstart (s) (<s> = (list a)))", "w") == "1");
}

TEST_CASE("60 disjunctions combine when each spans two structures that may not be there") {
  const std::string grammar =
      "(deftype sign l r) (deftype left" + each(60, " f{0}") + ") (deftype right" +
      each(60, " g{0}") + ") (defrule same (m -> x y) (<m> = <x> <x> = <y>))" + "(defword a (x) " +
      each(60, "(or (<x l f{0}> = a) (<x r g{0}> = b))") + ")" + "(defword b (x) " +
      each(60, "(or (<x l f{0}> = c) (<x r g{0}> = b))") + ")" + "(defword c (x) (<x r g59> = c))";
  CHECK(count(grammar, "a b") == "1");
  CHECK(count(grammar, "a c") == "1");
  CHECK(count(grammar, "a b c") == "0");
}

TEST_CASE("recursion that leaves no choice and never ends is stopped") {
  // One list would have to be both even and odd in length.
  const Parse result = parse(R"(
    (defddmacro even (l a) (<l> = (list)))
    (defddmacro even (l a) (<l> = (list + | ?t)) (odd ?t {sg +}))
    (defddmacro odd (l a) (<l> = (list ?h | ?t)) (or (?h = {p sg} <a> = +) (<a> = ?h)) (even ?t _))
    (defword w (x) (even ?l _) (even (list _ | ?l) _)))",
                             "w");
  CHECK((result.count() == "0" || result.status() == Status::limit));
}

TEST_CASE("a logical form does not keep the chart from packing") {
  const Parse result = parse(kMeanings, "cats" + repeat(" with dogs", 20));
  CHECK(result.count() == "6564120420");  // Catalan(20)
  CHECK(result.statistics().edges == 21 * 22 / 2 + 20);
  CHECK(brief(features_of(parse(kMeanings, "cats with dogs")).value) ==
        "[cat:np sem:[whole:cat part:dog]]");
}

TEST_CASE("a logical form that is built in a disjunction packs too") {
  const std::string grammar = R"((deftype sign cat sem) (deftype with whole part) (deftype by a b)
    (defrule attach (np -> l r) (<np cat> = np)
      (or (<np sem> = [with whole: <l sem> part: <r sem>]) (<np sem> = [by a: <r sem> b: <l sem>])))
    (defword a (np) (<np sem> = a)) (defword b (np) (<np sem> = b)))";
  const Parse result = parse(grammar, repeat("a b ", 10) + "a");
  CHECK(result.count() == "6564120420");
  CHECK(result.statistics().edges == 21 * 22 / 2);
}

TEST_CASE("a logical form still packs if one case of a disjunction would make it cyclic") {
  const std::string grammar = R"((deftype sign cat sem a b) (deftype with whole part)
    (defrule attach (np -> l r) (<np cat> = np <l cat> = np <r cat> = np)
      (<np sem> = [with whole: <l sem> part: <r sem>]))
    (defrule tie (np -> x) (<np cat> = np <np sem> = <x sem> <x cat> = knot <x a> = <x sem>))
    (defword a (np) (<np> = [cat: np sem: a]))
    (defword knot (x) (<x> = [cat: knot sem: [with whole: ?v]])
      (or (<x a> = ?v) (<x b> = ?v)))
    (defword noose (x) (<x> = [cat: knot sem: [with whole: ?v] a: ?v])))";
  const Parse result = parse(grammar, "knot" + repeat(" a", 20));
  CHECK(result.count() == "6564120420");
  CHECK(result.statistics().edges == 21 * 22 / 2 + 1);
  CHECK(count(grammar, "noose a") == "0");
}

TEST_CASE("a logical form that is built by append packs too") {
  const std::string grammar = kLists + R"((deftype sign cat sem)
    (defrule attach (np -> l "with" r) (<np cat> = np)
      (append <r sem> (list close) ?part) (append <l sem> (list open | ?part) <np sem>))
    (defword a (np) (<np sem> = (list a))) (defword atom (np) (<np sem> = a)))";
  const Parse result = parse(grammar, "a" + repeat(" with a", 20));
  CHECK(result.count() == "6564120420");
  CHECK(result.statistics().edges == 21 * 22 / 2 + 20);
  CHECK(brief(features_of(parse(grammar, "a with a")).value) == "[cat:np sem:(a open a close)]");
  CHECK(count(grammar, "a with atom") == "0");
}

TEST_CASE("a feature that looks like output is restored once a condition needs it") {
  Parser parser(compile_text(kMeanings + R"(
    (defrule alike (np -> l "is" r) (<np cat> = np <l sem> = <r sem>)))")
                    .grammar);
  CHECK(parser.parse("cats with dogs").count() == "1");
  CHECK(parser.parse("cats is dogs").count() == "0");
  CHECK(parser.parse("cats with dogs is cats with dogs").count() == "1");
}

TEST_CASE("a sentence that needed the logical form does not keep later ones from packing") {
  Parser parser(compile_text(kMeanings + R"(
    (defrule alike (np -> l "is" r) (<np cat> = np <l sem> = <r sem>)))")
                    .grammar);
  CHECK(parser.parse("cats is cats").count() == "1");
  CHECK(parser.parse("cats" + repeat(" with dogs", 20)).count() == "6564120420");
}

TEST_CASE("a cycle of rules that copies output into a tested feature closes") {
  CHECK(count(R"((deftype sign val agr)
    (defrule test (x -> l r) (<r val> = list))
    (defrule copy (x -> d) (<d agr> = <x agr> <d agr> = <x val>))
    (defword mi (w) (<w agr> = x)) (defword ka (w) (<w val> = -)))",
              "mi") == "inf");
}

TEST_CASE("disjunctions that differ only in their output are not taken for one") {
  const std::string grammar = R"((deftype t f) (deftype u f)
    (defrule same (m -> l r) (<m> = done <l> = <r>)) (defstart (s) (<s> = done))
    (defword a (x) (<x f> = [t f: a])) (defword b (x) (<x f> = [t f: b])))";
  CHECK(count(grammar, "a a") == "1");
  CHECK(count(grammar, "a b") == "0");
}

TEST_CASE("the occurs check sees into output that was left out") {
  const std::string grammar = R"((deftype sign sem hole) (deftype box in)
    (defrule plug (s -> x "!") (<s> = done <x sem> = <x hole>))
    (defstart (s) (<s> = done))
    (defword around (x) (<x sem in> = <x hole>)) (defword apart (x) (<x sem in> = a))
    (defword either (x) (<x sem in> = {a <x hole>}))
    (defword both (x) (<x sem in> = {[box in: <x hole>] <x hole>})))";
  CHECK(count(grammar, "either !") == "1");
  CHECK(count(grammar, "both !") == "0");
  CHECK(count(grammar, "around !") == "0");
  CHECK(count(grammar, "apart !") == "1");
}

TEST_CASE("a sentence that passes the memory limit is reported as that") {
  const Parse result = parse("(defrule pair (x -> x x)) (defword a (x))", repeat("a ", 200),
                             {.limits = {.max_memory_bytes = 1U << 20}});
  CHECK(result.status() == Status::limit);
  CHECK_THAT(result.limit(), Contains("1 MB"));
}

TEST_CASE("macros that double their disjunctions at each level are refused by name") {
  std::string grammar = "(deftype t f) (defddmacro m0 (x) (or (<x> = a) (<x f> = b)))";
  for (int level = 1; level < 40; ++level) {
    grammar += fmt::format("(defddmacro m{0} (x) (m{1} <x>) (m{1} <x>))", level, level - 1);
  }
  CHECK_THROWS_WITH(compile_text(grammar), Contains("'m14'"));  // 2^14 is past 10,000
}

TEST_CASE("expansion multiplies the entries out, and refuses what is too large or endless") {
  const auto expand = [](const std::string& text) {
    return compile_text(text, {.expand_disjunctions = true}).grammar;
  };
  CHECK(Parser(expand(kAgreement)).parse("someone walk").count() == "3");
  CHECK_THROWS_WITH(expand("(deftype w" + each(60, " f{0}") + ") (defword big (w) " +
                           each(60, "(<w f{0}> = {{a b}})") + ")"),
                    Contains("'big'") && Contains("100000"));
  CHECK_THROWS_WITH(expand(kLists + "(defword open (x) (member a <x>))"), Contains("'member'"));
  CHECK(Parser(expand(kLists + "(defword w (x) (member <x> (list a b c)))")).parse("w").count() ==
        "3");
}

// `same` compares the meanings in two gaps. The phrases' own meanings still make no difference.
TEST_CASE("a look at a value deep in a category does not keep that feature at the top") {
  const std::string text = R"(
    (deftype sign cat gap sem)
    (defrule pair (m -> a b) (<m cat> = n <a cat> = n <b cat> = n <m sem> = <a sem>))
    (defrule same (m -> a b) (<m cat> = n <a cat> = g <b cat> = g <a gap> = <b gap>))
    (defword gap (w) (<w cat> = g <w gap> = [sign sem: (list x)]))
    (defword cat (w) (<w cat> = n <w sem> = (list cat)))
    (defword dog (w) (<w cat> = n <w sem> = dog))
    (defword hen (w) (<w cat> = n <w sem> = hen)))";
  Parser parser(compile_text(text).grammar);
  CHECK(parser.parse("gap gap").count() == "1");
  CHECK(parser.parse("dog dog").count() == "1");
  const Parse parse = parser.parse("hen hen");
  CHECK(parse.count() == "1");
  CHECK(parse.statistics().unifications == 0);
}
