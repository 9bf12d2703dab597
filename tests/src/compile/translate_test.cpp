// The clauses that a grammar becomes, and what they mean.

#include "runtime/lcgr/grammar_data.hpp"
#include "tests/drivers/catch.hpp"
#include "tests/drivers/compiling.hpp"

using namespace ffddm;
using namespace ffddm::test;

namespace {

Grammar reduced(const std::string& text) { return compile_text(text).grammar; }
Grammar unreduced(const std::string& text) { return compile_text(text, {.reduce = false}).grammar; }

// Examples (1) to (5) of Nakano and Shimazu.
constexpr const char* kPaper = R"(
(deftype sign pos agr subj)
(deftype agr num per)
(defword walk (sign)
  (<sign pos> = verb <sign agr> = <sign subj agr>)
  (not3s <sign agr>))
(defrule psr1 (s -> np vp)
  (<s pos> = sentence <np pos> = noun <vp pos> = verb
   <vp subj> = <np> <np agr> = <vp agr> <s agr> = <vp agr>))
(defddmacro not3s (agr) (<agr num> = sing) (1st-or-2nd <agr per>))
(defddmacro not3s (agr) (<agr num> = plural))
(defddmacro 1st-or-2nd (per) (<per> = 1st))
(defddmacro 1st-or-2nd (per) (<per> = 2nd)))";

constexpr const char* kHeads = R"(
(deftype head) (deftype nominal :isa head case) (deftype verbal :isa head vform)
(deftype noun :isa nominal) (deftype gerund :isa (nominal verbal))
(deftype prep :isa head pform) (deftype particle :isa head))";

}  // namespace

TEST_CASE("the paper's grammar becomes its clauses (13) and (15) to (17)") {
  const Grammar grammar = unreduced(kPaper);
  CHECK(clauses_of(grammar, "eq") == up_to_renaming({"eq(X, X)."}));
  CHECK(clauses_of(grammar, "pos") == up_to_renaming({"pos(sign(X, _, _), X)."}));
  CHECK(clauses_of(grammar, "agr") == up_to_renaming({"agr(sign(_, X, _), X)."}));
  CHECK(clauses_of(grammar, "subj") == up_to_renaming({"subj(sign(_, _, X), X)."}));
  CHECK(clauses_of(grammar, "c0") ==
        up_to_renaming({"c0(Sign) :- pos(Sign, X1), eq(X1, verb), agr(Sign, X2), subj(Sign, X3),"
                        "agr(X3, X4), eq(X2, X4), agr(Sign, X5), not3s(X5)."}));
  CHECK(clauses_of(grammar, "c1") ==
        up_to_renaming({"c1(S, NP, VP) :- pos(S, X1), eq(X1, sentence), pos(NP, X2), eq(X2, noun),"
                        "pos(VP, X3), eq(X3, verb), subj(VP, X4), eq(X4, NP), agr(NP, X5),"
                        "agr(VP, X6), eq(X5, X6), agr(S, X7), agr(VP, X8), eq(X7, X8)."}));
  CHECK(clauses_of(grammar, "not3s") ==
        up_to_renaming({"not3s(Agr) :- num(Agr, X1), eq(X1, sing), per(Agr, X2), '1st-or-2nd'(X2).",
                        "not3s(Agr) :- num(Agr, X1), eq(X1, plural)."}));
}

TEST_CASE("the paper's walk reduces to one term and one disjunction") {
  CHECK(clauses_of(reduced(kPaper), "c0") ==
        up_to_renaming({"c0(sign(verb, X6, sign(X7, X6, X8))) :- not3s(X6)."}));
}

TEST_CASE("a feature has a clause for each type that has it") {
  CHECK(clauses_of(unreduced("(deftype a f g) (deftype b g)"), "g") ==
        up_to_renaming({"g(a(_, X), X).", "g(b(X), X)."}));
}

TEST_CASE("a disjunction is a predicate over only the variables that it shares") {
  const Grammar grammar = unreduced(
      "(defrule r (s -> a) (or (<a> = ?inner ?inner = ?outer) (?inner = p)) (<s> = ?outer))");
  CHECK(clauses_of(grammar, "c0") == up_to_renaming({"c0(S, A) :- or0(A, O), eq(S, O)."}));
  CHECK(clauses_of(grammar, "or0") ==
        up_to_renaming({"or0(A, O) :- eq(A, I), eq(I, O).", "or0(A, O) :- eq(I, p)."}));
}

TEST_CASE("a local ties together the disjunctions that mention it") {
  CHECK_FALSE(holds("", "(or (?v = a) (?v = b)) (or (?v = c) (?v = d))"));
  CHECK_FALSE(holds("", "(?v = a) (or (p = q) (or (?v = b) (c = {?v d})))"));
  CHECK(holds("", "(?v = c) (or (p = q) (or (?v = b) (c = {?v d})))"));
  CHECK(holds("", "(?x = a <x> = b)"));
}

TEST_CASE("a path in one alternative does not bind the others") {
  CHECK(holds("(deftype t f)", "(<x> = atom b = {<x f> b})"));
}

TEST_CASE("equal sets of atoms share one predicate of facts") {
  const Grammar grammar = reduced("(defword a (x) (<x> = {p q})) (defword b (x) (<x> = {q p q}))");
  CHECK(clauses_of(grammar, "one_of0") == Lines{"one_of0(p).", "one_of0(q)."});
  CHECK(clauses_of(grammar, "c1") == up_to_renaming({"c1(X) :- one_of0(X)."}));
}

TEST_CASE("a macro keeps its name, and what would collide with it is renamed") {
  const Grammar grammar = unreduced(R"((deftype t f)
    (defddmacro eq (a b)) (defddmacro f (a b)) (defddmacro c0 (a)) (defddmacro start (a))
    (defword w (x) (<x f> = a) (eq a b) (f c d)) (defstart (s) (<s f> = b)))");
  CHECK(clauses_of(grammar, "c1") ==
        up_to_renaming({"c1(X) :- f_1(X, Y), eq_1(Y, a), eq(a, b), f(c, d)."}));
  CHECK(clauses_of(grammar, "c0") == up_to_renaming({"c0(_)."}));
  CHECK(count(grammar, "w") == "0");
}

TEST_CASE("a root may satisfy any defstart, and counts once") {
  const Grammar grammar = reduced(R"((defstart (s) (<s> = p)) (defstart (s) (<s> = q))
    (defword q (x) (<x> = q)) (defword r (x) (<x> = r)) (defword any (x)))");
  CHECK(count(grammar, "q") == "1");
  CHECK(count(grammar, "r") == "0");
  CHECK(count(grammar, "any") == "1");
}

TEST_CASE("a name that a rule repeats is a separate node each time") {
  const Grammar grammar =
      reduced("(defrule r (x -> x x)) (defword a (x) (<x> = a)) (defword b (x) (<x> = b))");
  CHECK(count(grammar, "a b a b a") == "14");
}

TEST_CASE("a rule keeps its words and its head, and words have single spaces") {
  const Grammar grammar = reduced(
      "(defrule r (s -> \"b\" a b \"so  as\") :head b) (defword \" new\u3000\tyork \" (n))");
  const Program& program = program_of(grammar);
  const Rule& rule = program.rules[RuleId{0}];
  CHECK(rule.head == 2);
  CHECK(program.name(program.daughters[rule.daughters].back().name) == "so as");
  CHECK(program.name(program.entries[EntryId{0}].word) == "new york");
}

TEST_CASE("a bare name is an atom, and is a type only if that has no features") {
  CHECK(holds("", "(<x> = a x = x x = \"x\")"));
  CHECK(holds("(deftype none)", "(none = [none])"));
  CHECK_FALSE(holds("(deftype t f)", "(t = [t])"));
}

TEST_CASE("two types unify when they have a common subtype") {
  CHECK(holds(kHeads, "([head] = [noun])"));
  CHECK(holds(kHeads, "(<x> = [nominal] <x> = [verbal] <x> = [gerund])"));
  CHECK_FALSE(holds(kHeads, "([noun] = [verbal])"));
  CHECK_FALSE(holds(kHeads, "(<x> = [nominal] <x> = [verbal] <x> = [noun])"));
  CHECK(holds(kHeads, "({[noun] [verbal]} = [gerund])"));
  CHECK_FALSE(holds(kHeads, "({[noun] [prep]} = [gerund])"));
}

TEST_CASE("a feature narrows a value to the types that have it") {
  CHECK(holds(kHeads, "(<x case> = acc <x vform> = ing <x> = [gerund case: acc])"));
  CHECK_FALSE(holds(kHeads, "(<x case> = acc <x> = [gerund case: nom])"));
  CHECK_FALSE(holds(kHeads, "([head case: acc] = [prep])"));
  CHECK_FALSE(holds(kHeads, "(<x case> = a <x pform> = a)"));
  CHECK_FALSE(holds(kHeads, "(<x> = [head case: a pform: a])"));
}

TEST_CASE("features that no type has together share an argument") {
  CHECK(clauses_of(unreduced(kHeads), "pform") == up_to_renaming({"pform(head(prep, X, _), X)."}));
}

TEST_CASE("the atom of a featureless member of a hierarchy is that type") {
  CHECK(holds(kHeads, "(particle = [particle] head = particle head = [noun case: nom])"));
  CHECK_FALSE(holds(kHeads, "(particle = [noun])"));
  CHECK(holds(kHeads, "({particle other} = [head])"));
}

TEST_CASE("a hierarchy without features is made of atoms") {
  const std::string cases =
      "(deftype obl) (deftype direct) (deftype dat :isa obl) (deftype acc :isa (obl direct))";
  CHECK(clauses_of(reduced(cases + "(defword w (x) (<x> = dat))"), "c0") == Lines{"c0(dat)."});
  CHECK(holds(cases, "(<x> = obl <x> = direct <x> = acc)"));
  CHECK_FALSE(holds(cases, "(<x> = obl <x> = direct <x> = dat)"));
  CHECK(holds(cases, "({obl nom} = dat)"));
}

TEST_CASE("a hierarchy can be very deep") {
  std::string types = "(deftype t0)";
  for (int i = 50'000; i > 0; --i) {
    types += "(deftype t" + std::to_string(i) + " :isa t" + std::to_string(i - 1) + ")";
  }
  CHECK(holds(types, "(t0 = t50000)"));
}

TEST_CASE("lists have the features first and rest without a declaration") {
  CHECK(
      clauses_of(reduced("(defword w (x) (<x> = (list a _ | ?r) <x rest first> = b ?r = (list)))"),
                 "c0") == Lines{"c0([a,b])."});
  CHECK(holds("", "(<x rest> = a)"));
  CHECK_FALSE(holds("", "((list) = \"[]\")"));
}

TEST_CASE("a grammar's own first is no disjunction unless it has lists too") {
  const std::string name = "(deftype name first last)";
  CHECK(clauses_of(unreduced(name + "(defword w (x) (<x first> = a))"), "first").size() == 1);
  CHECK(clauses_of(unreduced(name + "(defword w (x) (<x> = (list a)))"), "first").size() == 2);
}

TEST_CASE("lists are made of the grammar's own cells if it has any") {
  const std::string cons = "(deftype cons rest first)";
  CHECK(clauses_of(reduced(cons + "(defword w (x) (<x> = (list a b)))"), "c0") ==
        Lines{"c0(cons(cons([],b),a))."});
  CHECK(holds(cons + "(deftype pair first rest)", "((list a b) = [pair rest: [cons]])"));
  CHECK(holds(cons + "(deftype args :isa cons n)", "((list a) = [args first: a n: 1])"));
}

TEST_CASE("a list can have 100,000 elements") {
  const std::string list = "(<x> = (list" + repeat(" a", 100'000) + ") <x rest first> = a)";
  CHECK(holds("", list));
  CHECK(holds("(deftype cons first rest)", list));
}

TEST_CASE("macros may be recursive") {
  const std::string member = R"(
    (defddmacro member (x l) (<l first> = <x>))
    (defddmacro member (x l) (member <x> <l rest>)))";
  CHECK(holds(member, "(member c (list a b c))"));
  CHECK_FALSE(holds(member, "(member d (list a b c))"));
}
