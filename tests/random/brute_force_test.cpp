// The judge is judged: brute force on grammars small enough to work out on paper.

#include "tests/drivers/catch.hpp"
#include "tests/random/printer.hpp"
#include "tests/random/reader.hpp"
#include "tests/random/verdict.hpp"

namespace oracle {
namespace {

std::string count(const std::string& grammar, std::string_view sentence) {
  const Model model = read_model(grammar);
  Solver solver(model);
  Enumerator enumerator(solver);
  Tally tally;
  try {
    return Verdict(solver, enumerator, split_words(sentence), tally).count();
  } catch (const Unknown&) {
    return "unknown";
  }
}

/// Of one node in the first parse.
std::string readings(const std::string& grammar, std::string_view sentence, std::size_t node = 0) {
  const Model model = read_model(grammar);
  Solver solver(model);
  Enumerator enumerator(solver);
  const Solutions solutions =
      solver.solve_parse(*enumerator.parses(split_words(sentence)).trees.at(0), node);
  return solutions.complete ? print(model, readings_of(solver.hierarchy(), solutions.terms))
                            : "unknown";
}

/// Whether the second value denotes all that the first does.
bool covered(const std::string& types, const std::string& value, const std::string& cover) {
  const Model model = read_model(types + "(defstart (x) (<x> = " + value +
                                 ")) (defstart (x) (<x> = " + cover + "))");
  Solver solver(model);
  return !uncovered(solver.hierarchy(), solver.solve(model.starts[0]).terms,
                    solver.solve(model.starts[1]).terms);
}

TEST_CASE("Brute force counts trees and entries, not disjuncts") {
  CHECK(count("(defrule r (x -> a b)) (defword w (x) (<x> = {p q}))", "w w w w w") == "14");
  CHECK(count("(defrule r (x -> a b)) (defword w (x)) (defword w (x))", "w w") == "4");
  CHECK(count("(defword w (x)) (defstart (x) (<x> = p)) (defstart (x) (<x> = q))", "w") == "1");
  CHECK(count(R"((defrule r (x -> "a b" y)) (defword "c d" (x)))", "a b c d") == "1");
}

TEST_CASE("Brute force refuses a cycle that the mother never sees") {
  const std::string grammar = R"(
    (deftype t f g)
    (defrule r (x -> a b) (<a f> = <b f> <a g> = <b g>))
    (defword same (x) (<x f> = <x g>))
    (defword deeper (x) (<x f f> = <x g>)))";
  CHECK(count(grammar, "deeper deeper") == "1");
  CHECK(count(grammar, "same deeper") == "0");
}

TEST_CASE("Brute force counts inf only for a cycle inside a parse") {
  const std::string grammar = R"(
    (defrule loop (x -> y) (<x> = p <y> = p))
    (defword w (x) (<x> = {p q})))";
  CHECK(count(grammar, "w") == "inf");
  CHECK(count(grammar + "(defstart (x) (<x> = q))", "w") == "1");
  CHECK(count("(defrule gap (x ->) (<x> = e)) (defword w (x) (<x> = p))"
              "(defrule r (x -> a b) (<x> = p <a> = p <b> = e))",
              "w") == "inf");
  CHECK(count("(defrule pop (x -> y) (<x> = <y rest>)) (defword w (x) (<x> = (list p p)))", "w") ==
        "3");
  CHECK(count("(defrule push (x -> y) (<x> = (list <y>))) (defword w (x) (<x> = p))", "w") ==
        "unknown");
}

TEST_CASE("Brute force lists a reading that is an instance of another, but equal ones once") {
  CHECK(readings("(defword w (x) (<x> = {p _ p}))", "w") == "_; p");
  CHECK(readings(
            "(deftype t f g) (defword w (x) (<x f> = [f: p g: p]) (<x g> = {<x f> [f: p g: p]}))",
            "w") == "[t f: #1=[t f: p g: p] g: #1]");
  CHECK(readings("(deftype t f) (deftype u f g) (defword w (x) (<x f> = p))", "w") ==
        "[t f: p]; [u f: p]");
}

TEST_CASE("Brute force gives a node what the whole parse knows") {
  CHECK(readings("(defrule r (x -> a b) (<a> = <b>)) (defword v (x) (<x> = {p q r}))"
                 "(defword w (x) (<x> = {q r s}))",
                 "v w", 1) == "q; r");
}

TEST_CASE("Brute force gives a reading for each maximal common subtype") {
  CHECK(readings("(deftype a) (deftype b) (deftype c :isa (a b)) (deftype d :isa (a b))"
                 "(deftype e :isa c) (defword w (x) (<x> = a <x> = b))",
                 "w") == "c|e; d");
}

TEST_CASE("Brute force solves recursive macros whatever the order of goals") {
  const std::string member = R"(
    (defddmacro member (x l) (member <x> <l rest>))
    (defddmacro member (x l) (<l first> = <x>)))";
  CHECK(readings(member + "(defword w (x) (member <x> ?l) (?l = {(list p q)}))", "w") == "p; q");
  CHECK(count(member + "(defword w (x) (member p <x>))", "w") == "1");
  CHECK(readings(member + "(defword w (x) (member p <x>))", "w") == "unknown");
}

TEST_CASE("Brute force tells what covers what") {
  const std::string types = "(deftype t f g) (deftype u f) (deftype a) (deftype b :isa a)";
  CHECK(covered(types, "[f: p]", "{[t] [u]}"));
  CHECK(covered(types, "[t f: p g: p]", "[f: ?x g: ?x]"));
  CHECK(covered(types, "b", "a"));
  CHECK_FALSE(covered(types, "a", "b"));
  CHECK_FALSE(covered(types, "[f: p]", "[t]"));
  CHECK_FALSE(covered(types, "[t f: a g: a]", "[f: ?x g: ?x]"));
  CHECK_FALSE(covered(types, "_", "{a p [t] [u] (list) (list _ | _)}"));
}

TEST_CASE("A grammar is printed as it was read") {
  const std::string text = R"((deftype t :isa (a b) f g)
(defrule r (x -> y "a b") (<x f> = [t g: {"p" _}] ?l = (list <y> | <?l f>)) (or (m) (and (m))))
(defword "a b" (x))
(defddmacro m ())
(defstart (x) (<x> = (list)))
)";
  CHECK(print(read_model(text)) == text);
}

}  // namespace
}  // namespace oracle
