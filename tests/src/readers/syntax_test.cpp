// Reading: spelling, syntax errors, includes, and input that is no grammar at all.
#include <random>

#include "src/readers/grammar_reader.hpp"
#include "src/syntax/print.hpp"
#include "tests/drivers/catch.hpp"
#include "tests/drivers/compiling.hpp"

using namespace ffddm;
using namespace ffddm::test;

namespace {

/// Conditions as they are written back after reading.
Lines read_back(const std::string& conditions) {
  syntax::Tree tree;
  syntax::Report report;
  syntax::GrammarReader(tree, report, "").read("g", "(defword w (x) " + conditions + ")");
  report.throw_if_errors();
  Lines lines;
  for (const syntax::Node& node : tree.nodes().front().children()) {
    if (is_condition(node.kind)) {
      lines.push_back(print(tree, node));
    }
  }
  return lines;
}

std::string only_error(const std::string& form) {
  const Lines lines = messages(form);
  REQUIRE(lines.size() == 1);
  return lines[0];
}

}  // namespace

TEST_CASE("every kind of value and condition is read") {
  CHECK(read_back("(<x f g>=a <?l f>=?l)(m _ \"_\" [] [t] [f:a] [t f:{a [u]} g:(list)])") ==
        Lines{"<x f g> = a", "<?l f> = ?l", "(m _ \"_\" [] [t] [f: a] [t f: {a [u]} g: (list)])"});
  CHECK(read_back("(or (a = b c = d) (e = f) (and (m) (or)))((list a b|?r) = (list))") ==
        Lines{"(or (and (a = b) (c = d)) (e = f) (and (m) (or)))", "(list a b | ?r) = (list)"});
}

TEST_CASE("a name is any run of characters in any script") {
  CHECK(read_back("(1st-or-2nd 3rd + - 歩く it's a#b # -> é,ß)") ==
        Lines{"(1st-or-2nd 3rd + - 歩く it's a#b # \"->\" é,ß)"});
}

TEST_CASE("any Unicode white space separates names") {
  CHECK(read_back("(m\u00A0a\u3000歩\u2003b\fc)") == Lines{"(m a 歩 b c)"});
}

TEST_CASE("keywords ignore case, and are names where they open nothing") {
  CHECK(read_back("(OR (And (a = (LiSt b))))") == Lines{"(or (and (a = (list b))))"});
  CHECK(read_back("(or = and <list head> = [isa head:isa or: defword]) (list OR) (include a)") ==
        Lines{"or = and", "<list head> = [isa head: isa or: defword]", "(list OR)", "(include a)"});
  CHECK(messages("(DEFTYPE or) (DefType list :ISA (or) head) (defword and (defword))"
                 "(DEFRULE head (list -> or) :HEAD or)")
            .empty());
}

TEST_CASE("brackets tell an arrow from a name that ends in a hyphen") {
  CHECK(read_back("(<x -> = <x f->)") == Lines{"<x -> = <x f->"});
  CHECK(messages("(defrule r (s->np \"w\") (<s> = <np>))").empty());
}

TEST_CASE("strings have escapes, and keep any other backslash") {
  CHECK(read_back(R"((m "a" "a b" "\"\\\n" "S\NP" ";#|" ""))") ==
        Lines{R"((m a "a b" "\"\\\n" S\NP ";#|" ""))"});
}

TEST_CASE("comments are skipped, and block comments nest") {
  CHECK(read_back("; ) \"\n(m a #| ) #| \" |# ; ||# b;#|\n)") == Lines{"(m a b)"});
  CHECK(read_back(repeat("#|", 100'000) + repeat("|#", 100'000) + "(m)") == Lines{"(m)"});
}

TEST_CASE("a syntax error says what belongs there") {
  CHECK(only_error("(defword w (x) (<x> a))") ==
        "1:21 error: expected '=' between the two sides of an equation, but found 'a'");
  CHECK_THAT(only_error("(defrule (s -> a))"), StartsWith("1:10 error: expected a name for"));
  CHECK_THAT(only_error("(defrule r (s a))"), StartsWith("1:15 error: expected '->'"));
  CHECK_THAT(only_error("(defrule r (s -> a -> b))"),
             StartsWith("1:20 error: expected a daughter"));
  CHECK_THAT(only_error("(defword 歩く x)"), StartsWith("1:13 error: expected a variable in"));
  CHECK_THAT(only_error("(defword w (x) (<x> = [t f a]))"), StartsWith("1:28 error: expected ':'"));
  CHECK_THAT(only_error("(defword w (x) (<x> = (a b)))"),
             StartsWith("1:24 error: expected 'list'"));
  CHECK_THAT(only_error("(defword w (x) (<> = a))"), StartsWith("1:18 error: expected a variable"));
  CHECK_THAT(only_error("(defword w (x) (m ? x))"), StartsWith("1:19 error: '?' must be followed"));
  CHECK_THAT(only_error("(deftype t :is u)"), StartsWith("1:13 error: expected 'isa'"));
  CHECK_THAT(only_error("(defwrod w (x))"), Contains("did you mean 'defword'?"));
  CHECK(only_error("(defword w (x)))") == "1:16 error: this ')' closes nothing");
  CHECK_THAT(only_error("s np vp"), StartsWith("1:1 error: expected '(' to begin"));
}

TEST_CASE("what is left open is blamed, and not the end of the file") {
  CHECK(only_error("(defword a (x)\n(defword b (x))") == "1:1 error: this '(' is never closed");
  CHECK(only_error("(defword a (x) (<x> = [") == "1:23 error: this '[' is never closed");
  CHECK(only_error("(defword a (x) (<x> = \"b))") == "1:23 error: this string is never closed");
  CHECK(only_error("(defword \"a (x))\n(defword \"b\" (x))") ==
        "1:10 error: this string is not closed on its line");
  CHECK_THAT(only_error("(defword a (x) #| #| |# )"), StartsWith("1:16 error: this comment is"));
  CHECK(messages("(defword a (x) (<x = b))") ==
        Lines{"1:17 error: this '<' is never closed",
              "1:20 note: expected a feature, or '>' to end the path, but found '='"});
}

TEST_CASE("reading goes on at the next form, and a broken form causes no further errors") {
  const Lines lines = messages(R"((deftype t f g
(defddmacro m (x) (<x f>))
(defword a (x) (<x> = [t g: a]) (m <x>) (<x h> = a))
(defword b (x) =))");
  REQUIRE(lines.size() == 4);
  CHECK_THAT(lines[0], StartsWith("1:1 error"));
  CHECK_THAT(lines[1], StartsWith("2:25 error"));
  CHECK(lines[2] == "3:45 error: undeclared feature 'h'");
  CHECK_THAT(lines[3], StartsWith("4:16 error"));
}

TEST_CASE("an included file is found from its includer, and read once") {
  Folder folder;
  folder.write("lex/types.ffddm", "(deftype t f) (defword a (x))");
  const auto words =
      folder.write("lex/words.ffddm", "(include \"types.ffddm\") (defword b (x) (<x f> = 1))");
  const auto main = folder.write(
      "main.ffddm", R"((include "lex/words.ffddm") (include "lex/../lex/types.ffddm"))");
  const Grammar grammar = compile({main, words, main}).grammar;
  CHECK(count(grammar, "a") == "1");
  CHECK(count(grammar, "b") == "1");
}

TEST_CASE("an error in an included file is located there") {
  Folder folder;
  folder.write("b", "\n(defword b (x) (m))");
  CHECK(messages_of_files({folder.write("a", "(include \"b\")")}) ==
        Lines{"b:2:17 error: undeclared macro 'm'"});
}

TEST_CASE("a cycle of includes is an error where it closes") {
  Folder folder;
  folder.write("b", "(defword b (x))\n(include \"a\")");
  const Lines lines = messages_of_files({folder.write("a", "(include \"b\")")});
  REQUIRE(lines.size() == 1);
  CHECK_THAT(lines[0], StartsWith("b:2:10 error: a cycle of includes"));
}

TEST_CASE("a missing include is the only error that it causes") {
  Folder folder;
  const Lines lines =
      messages_of_files({folder.write("a", "(include \"types\") (defword a (x) (<x f> = [t]))")});
  REQUIRE(lines.size() == 1);
  CHECK_THAT(lines[0], StartsWith("a:1:10 error: cannot include") && Contains("types"));
}

TEST_CASE("a compiled grammar loads on its own, but not among other files") {
  Folder folder;
  const auto source = folder.write("a.ffddm", "(defword a (x) (<x> = {p q}))");
  const auto compiled = folder.write("a.lcgr", compile({source}).grammar.to_lcgr(Form::text));
  CHECK(count(compile({compiled}).grammar, "a") == "1");
  CHECK(count(compile({compiled}, {.expand_disjunctions = true}).grammar, "a") == "2");
  CHECK_THROWS_WITH(compile({source, compiled}), Contains("a.lcgr") && Contains("on its own"));
}

TEST_CASE("nesting is bounded") {
  const auto nested = [](std::size_t depth) {
    return "(deftype t f) (defword a (x) (<x> = " + repeat("[f: ", depth) + "a" +
           repeat("]", depth) + "))";
  };
  CHECK(messages(nested(998)).empty());
  CHECK_THAT(only_error(nested(999)), Contains("nested more than 1000 deep"));
  CHECK_THAT(only_error(repeat("(", 200'000)), StartsWith("1:1001 error"));
}

TEST_CASE("an empty file and bytes that are no text are errors") {
  CHECK(only_error("") == "0:0 error: the grammar is empty");
  CHECK(only_error("; nothing\n") == "0:0 error: the grammar is empty");
  CHECK_THROWS_AS(compile_text("(defword \xFF\xC0\x81 (x))", {.encoding = "UTF-8"}), InputError);
}

TEST_CASE("the messages stop after a thousand") {
  const Lines lines = messages(repeat("(defword a (x)\n", 50'000));
  REQUIRE(lines.size() == 1001);
  CHECK_THAT(lines.back(), Contains("stopped after 1000 messages"));
}

TEST_CASE("a damaged grammar either compiles or has a located error") {
  const std::string sound = R"((deftype t f g) (deftype u :isa (t) h) #| c |#
(defrule r (s -> a "歩") :head a :relation (o) (or (<s f> = {p <a g>}) (and (m [u h: (list _ | ?r)]))))
(defddmacro m (x) (<x h first> = "q")) (defword w (x)) (defstart (s)))";
  REQUIRE(messages(sound).empty());
  const std::string_view marks = "()<>[]{}=;:\"?|#-\\ \n";
  std::mt19937 random(1);
  for (int round = 0; round < 3000; ++round) {
    std::string text = sound;
    for (int edit = 0; edit <= round % 3; ++edit) {
      text.replace(random() % text.size(), random() % 3, random() % 2,
                   marks[random() % marks.size()]);
    }
    INFO(text);
    for (const std::string& line : messages(text)) {
      REQUIRE_THAT(line, !Contains("something else"));
      REQUIRE((!line.starts_with("0:") || line.find("the grammar") != std::string::npos));
    }
  }
}
