// The errors and warnings about a grammar that reads well.

#include "tests/drivers/compiling.hpp"

#include "tests/drivers/catch.hpp"

using namespace ffddm;
using namespace ffddm::test;

namespace {

/// The messages about some forms, which begin on line 2 of a grammar.
Lines about(const std::string& forms) {
  return messages("(deftype sign pos agr) (deftype agr num per) (defword other (x))\n" + forms);
}

}  // namespace

TEST_CASE("undeclared names are all reported in order, with the close names") {
  CHECK(about(R"((defword a (sign) (<sing agr> = [arg])
(<sign agr nun> = a) (not3 <sign>))
(deftype word :isa sing)
(defddmacro not3s (x)))") == Lines{"2:21 error: undeclared variable 'sing'; did you mean 'sign'?",
                                   "2:34 error: undeclared type 'arg'; did you mean 'agr'?",
                                   "3:12 error: undeclared feature 'nun'; did you mean 'num'?",
                                   "3:23 error: undeclared macro 'not3'; did you mean 'not3s'?",
                                   "4:20 error: undeclared type 'sing'; did you mean 'sign'?"});
}

TEST_CASE("a variable belongs to its form, and is reported once in it") {
  CHECK(about("(defrule r (s -> np) (<x> = <s> <x> = <np>))") ==
        Lines{"2:24 error: undeclared variable 'x'; this form has 's' and 'np'"});
}

TEST_CASE("types, features, macros, rules and variables may share a name") {
  CHECK(
      about("(defddmacro agr (agr) (<agr agr> = agr)) (defrule agr (agr ->) (agr <agr>))").empty());
}

TEST_CASE("a repeated name points at the first one") {
  CHECK(about("(defrule r (s ->))\n(defrule r (s ->))") ==
        Lines{"3:10 error: there is already a rule named 'r'", "2:10 note: the first one is here"});
  CHECK(about("(deftype agr gen) (defword a (x) (<x> = [agr gen: f]))") ==
        Lines{"2:10 error: type 'agr' is declared twice", "1:33 note: the first one is here"});
  CHECK(about("(deftype t f g f)").at(0) ==
        "2:16 error: feature 'f' is declared twice in this type");
  CHECK(about("(deftype t :isa (agr agr))").at(0) == "2:22 error: supertype 'agr' is named twice");
  CHECK_THAT(about("(defword a (x) (<x> = [num: a num: b]))").at(0),
             StartsWith("2:31 error: feature 'num' is given twice"));
  CHECK_THAT(about("(defddmacro m (x x))").at(0), StartsWith("2:18 error: this macro has two"));
  CHECK(about("(defddmacro m (_ x _))").empty());
}

TEST_CASE("a name that a rule repeats cannot begin a path") {
  CHECK(about("(defrule r (x -> x x))").empty());
  const Lines lines = about("(defrule r (np -> np pp) :head np (<np pos> = n <np agr> = _))");
  REQUIRE(lines.size() == 3);
  CHECK_THAT(lines[0], StartsWith("2:37 error: 'np' names more than one") && Contains("'np1'"));
  CHECK(lines[2] == "2:19 note: another is here");
}

TEST_CASE("a rule names one relation, or one for each daughter besides the head") {
  CHECK(about("(defrule r (s -> a \"b\" c) :head a :relation x)").empty());
  CHECK(about("(defrule relation (s -> a \"b\" c) :head a :relation (x relation))").empty());
  CHECK(about("(defrule r (s -> a b) :head a :relation (x y))") ==
        Lines{"2:42 error: expected one relation, or one for each daughter besides the head (1), "
              "but found 2"});
  CHECK_THAT(about("(defrule r (s -> a) :head a :relation x)").at(0), Contains("no daughter"));
}

TEST_CASE("the head is exactly one daughter") {
  CHECK(about("(defrule r (s -> np vp) :head s)") ==
        Lines{"2:31 error: the head 's' is not a daughter of this rule; its daughters are 'np' and "
              "'vp'"});
  CHECK_THAT(about("(defrule r (s -> x x) :head x)").at(0), Contains("more than one daughter"));
  CHECK_THAT(about("(defrule r (s -> \"x\") :head x)").at(0), Contains("is not a daughter"));
}

TEST_CASE("a macro has one number of arguments") {
  CHECK(about("(defddmacro m (x))\n(defword a (x) (m <x> b))") ==
        Lines{"3:17 error: macro 'm' takes 1 argument, but is given 2",
              "2:13 note: it is defined here"});
  CHECK(about("(defddmacro m (x))\n(defddmacro m (x y))\n(defword a (x) (m <x> b))") ==
        Lines{"3:13 error: this definition of macro 'm' takes 2 arguments, but the first takes 1",
              "2:13 note: the first definition is here"});
}

TEST_CASE("a macro that could never be called is an error") {
  CHECK_THAT(about("(defddmacro Or (x))").at(0), StartsWith("2:13 error: a macro cannot be named"));
}

TEST_CASE("a structure's features belong to its type or to a subtype") {
  CHECK(about("(defword a (x) (<x> = [sign num: a]))") ==
        Lines{"2:29 error: type 'sign' has no feature 'num'; it has 'pos' and 'agr'",
              "1:10 note: the type is declared here"});
  CHECK(about("(deftype w :isa sign num) (defword a (x) (<x> = [sign num: a]))").empty());
  CHECK(about("(deftype w :isa nothing) (defword a (x) (<x> = [w num: a]))").size() == 1);
}

TEST_CASE("a cycle of types is reported once") {
  CHECK(about("(deftype a :isa b)\n(deftype b :isa c)\n(deftype c :isa a) (deftype d :isa c)") ==
        Lines{"4:17 error: a cycle of types: 'c' :isa 'a' :isa 'b' :isa 'c'"});
  CHECK(about("(deftype a :isa a)") == Lines{"2:17 error: a cycle of types: 'a' :isa 'a'"});
}

TEST_CASE("a word has some characters, and a grammar some words") {
  CHECK_THAT(about("(defword \"\" (x))").at(0), StartsWith("2:10 error: a word cannot be empty"));
  CHECK_THAT(about("(defrule r (s -> \" \"))").at(0), StartsWith("2:18 error: a word cannot be"));
  CHECK_THAT(messages("(defrule r (s -> s))").at(0), Contains("warning: the grammar has no words"));
  CHECK(messages("(defrule r (s -> \"a\"))").empty());
}

TEST_CASE("what no term could hold is a located error") {
  const auto numbered = [](const std::string& before, const std::string& after, int count) {
    std::string text;
    for (int i = 0; i < count; ++i) {
      text.append(before).append(std::to_string(i)).append(after);
    }
    return text;
  };
  CHECK_THAT(about("(deftype t" + numbered(" f", "", 16'383) + ")").at(0),
             StartsWith("2:10 error") && Contains("at most 16382 features"));
  CHECK_THAT(about("(defrule r (s ->" + repeat(" x", 16'382) + "))").at(0),
             StartsWith("2:10 error") && Contains("at most 16382 variables"));
  CHECK_THAT(about(numbered("(deftype t", " f)\n", 65'531)).at(0),
             StartsWith("65532:10 error") && Contains("at most 65532"));
  const std::string locals = "(list" + numbered(" ?v", "", 16'383) + ")";
  CHECK_THAT(about("(defword a (x) (<x> = " + locals + " _ = {a " + locals + "}))").at(0),
             StartsWith("2:10 error: this definition is too large"));
}

TEST_CASE("a definition that can never hold names the two equations that clash") {
  const std::string grammar = R"((defword a (x)
  (<x pos> = n
   <x agr num> = sg
   <x agr per> = 3
   <x agr> = [num: pl])))";
  CHECK(about(grammar) == Lines{"2:10 warning: this entry for 'a' can never hold, and is dropped: "
                                "'<x agr num> = sg' clashes with '<x agr> = [num: pl]'",
                                "4:4 note: '<x agr num> = sg' is here",
                                "6:4 note: '<x agr> = [num: pl]' is here"});
}

TEST_CASE("a clash may be of one condition, of a macro call, or of several") {
  CHECK_THAT(about("(defrule r (s ->) (<s pos> = a b = c))").at(0),
             StartsWith("2:10 warning: rule 'r'") && Contains(": 'b = c' is true of no value"));
  CHECK_THAT(about("(defstart (s) (<s> = <s agr>))").at(0),
             StartsWith("2:1 warning: this defstart") && Contains("structure contain itself"));
  CHECK_THAT(about("(defddmacro m (x) (<x> = {a b})) (defword a (x) (m <x>) (<x> = c))").at(0),
             Contains("'(m <x>)' clashes with '<x> = c'"));
  CHECK_THAT(about("(defword a (x) (?p = a <x> = d ?q = b ?r = c ?p = ?q))").at(0),
             Contains("'?p = a', '?q = b' and '?p = ?q' cannot all hold"));
}

TEST_CASE("an impossible alternative is dropped, and the others stand") {
  const std::string word = "(defword a (x) (or (<x> = p <x> = q) (<x> = r)))";
  const Lines lines = about(word);
  REQUIRE(lines.size() == 3);
  CHECK_THAT(lines[0], StartsWith("2:20 warning: this alternative can never hold"));
  CHECK(clauses_of(compile_text(word).grammar, "c0") == Lines{"c0(r)."});
}

TEST_CASE("a macro that has lost every definition is false") {
  const std::string grammar = "(defddmacro m (x) (a = b))\n(defword a (x) (m <x>)) (defword a (x))";
  const Lines lines = messages(grammar);
  REQUIRE(lines.size() == 4);
  CHECK_THAT(lines[0], StartsWith("1:13 warning: this definition of macro 'm' can never hold"));
  CHECK_THAT(lines[2], StartsWith("2:10 warning") && Contains("'(m <x>)' fits no definition"));
  for (const bool reduce : {true, false}) {
    const Compilation compilation = compile_text(grammar, {.reduce = reduce});
    CHECK(compilation.warnings.size() == 2);
    CHECK(count(compilation.grammar, "a") == "1");
  }
}
