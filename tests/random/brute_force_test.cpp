// The judge is judged: brute force on grammars small enough to work out on paper.

#include "tests/drivers/catch.hpp"
#include "tests/random/printer.hpp"
#include "tests/random/reader.hpp"
#include "tests/random/shown.hpp"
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

/// Whether a word `x` with these conditions is a sentence.
bool holds(const std::string& forms, const std::string& conditions) {
  const std::string parses = count(forms + "(defword w (x) " + conditions + ")", "w");
  REQUIRE(parses != "unknown");
  return parses == "1";
}

/// Whether the second value denotes all that the first does.
bool covered(const std::string& types, const std::string& value, const std::string& cover,
             decltype(&uncovered) find_gap = uncovered) {
  const Model model = read_model(types + "(defstart (x) (<x> = " + value +
                                 ")) (defstart (x) (<x> = " + cover + "))");
  Solver solver(model);
  return !find_gap(solver.hierarchy(), solver.solve(model.starts[0]).terms,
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

TEST_CASE("Brute force tells what covers a value that is not of some type") {
  const std::string types = "(deftype t f g) (deftype a) (deftype b :isa a)";
  CHECK(covered(types, "_", "{b ?v}) (?v != b"));
  CHECK_FALSE(covered(types, "_", "{b ?v}) (?v != a"));
  CHECK_FALSE(covered(types, "a", "a) (<x> != b"));
  CHECK(covered(types, "a", "a) (<x> != b", uncovered_at_top));
  CHECK_FALSE(covered(types, "a", "b", uncovered_at_top));
  CHECK_FALSE(covered(types, "{a p}", "a", uncovered_at_top));
  CHECK_FALSE(covered(types, "[t]", "[f: ?v g: ?v]", uncovered_at_top));
}

const std::string kConstrainedMeet = R"(
  (deftype t f) (deftype a :isa t) (deftype b :isa t) (deftype ab :isa (a b))
  (defconstraint ab (v) (<v f> = p)))";

TEST_CASE("Brute force applies a constraint however a value came by its type") {
  CHECK(holds(kConstrainedMeet, "(<x> = [a f: q])"));
  CHECK_FALSE(holds(kConstrainedMeet, "(<x> = [ab f: q])"));
  CHECK_FALSE(holds(kConstrainedMeet, "(<x> = [a f: q] <x> = b)"));
  CHECK_FALSE(holds(kConstrainedMeet, "(?held = [a f: q] ?held = b)"));
  CHECK_FALSE(holds("(deftype lone g) (defconstraint lone (v) (<v g> = p))", "(<x g> = q)"));
  CHECK(readings(kConstrainedMeet + "(defrule r (x -> y z) (<x> = <y> <y> = <z>))"
                                    "(defword v (x) (<x> = a)) (defword w (x) (<x> = b))",
                 "v w") == "[ab f: p]");
}

TEST_CASE("Brute force applies all constraints of a type and of those above it") {
  const std::string forms = R"(
    (deftype t f g h) (deftype u :isa t) (defddmacro m (v) (<v> = r))
    (defconstraint t (v) (<v f> = p))
    (defconstraint u (v) (<v g> = {p q}))
    (defconstraint u (v) (m <v h>)))";
  CHECK(readings(forms + "(defword w (x) (<x> = u))", "w") ==
        "[u f: p g: p h: r]; [u f: p g: q h: r]");
  CHECK(readings(forms + "(defword w (x) (<x> = t))", "w") == "[t|u f: p]");
  CHECK(readings(forms + "(defword w (x))", "w") == "_");
}

TEST_CASE("Brute force tries each maximal type with its own constraints") {
  const std::string forms =
      kConstrainedMeet + "(deftype ba :isa (a b)) (defconstraint ba (v) (<v f> = q))";
  CHECK(readings(forms + "(defword w (x) (<x> = a <x> = b))", "w") == "[ab f: p]; [ba f: q]");
  CHECK_FALSE(holds(forms, "(?held = [a f: r] ?held = b)"));
}

TEST_CASE("Brute force lets a constraint narrow or forbid a type without features") {
  const std::string forms = R"(
    (deftype k) (deftype l :isa k) (deftype m :isa k) (deftype n :isa k)
    (defconstraint k (v) (<v> = {l m})) (defconstraint m (v) (or)))";
  CHECK(readings(forms + "(defword w (x) (<x> = k))", "w") == "l");
  CHECK(holds(forms, "(<x> != l)"));
}

TEST_CASE("Brute force follows a recursive constraint as far as the value goes") {
  const std::string forms = R"(
    (deftype seq) (deftype null :isa seq) (deftype cons :isa seq first rest)
    (deftype ps :isa seq) (deftype p-null :isa (ps null)) (deftype p-cons :isa (ps cons))
    (defconstraint p-cons (l) (<l first> = p <l rest> = ps)))";
  CHECK(readings(forms + "(defword w (x) (<x> = ps <x> = (list _ _ | null)))", "w") ==
        "[p-cons first: p rest: [p-cons first: p rest: p-null]]");
  CHECK_FALSE(holds(forms, "(<x> = ps <x> = (list p p q | _))"));
}

TEST_CASE("Brute force counts only the finite values of a recursive constraint") {
  const std::string forms = R"(
    (deftype nat pred) (defconstraint nat (n) (<n pred> = {[nat] zero}))
    (deftype endless next) (defconstraint endless (e) (<e next> = [endless])))";
  CHECK(holds(forms, "(<x> = nat)"));
  CHECK_FALSE(holds(forms, "(<x pred pred> = one)"));
  CHECK(readings(forms + "(defword w (x) (<x> = nat))", "w") == "unknown");
  const Model model = read_model(forms);
  const auto finds_value = [&](const std::string& name) {
    const auto type = std::ranges::find(model.types, name, &Type::name) - model.types.begin();
    return Solver(model).finds_value(static_cast<TypeId>(type));
  };
  CHECK(finds_value("nat"));
  CHECK_FALSE(finds_value("endless"));
}

const std::string kDiffering = "(deftype t f g) (deftype k) (deftype l :isa k) (deftype m :isa k)";

TEST_CASE("Brute force takes a difference from atoms and types as a subtraction") {
  CHECK(readings(kDiffering + "(defword w (x) (<x> = {p q k} <x> != {q l}))", "w") == "k|m; p");
  CHECK(readings(kDiffering + "(defword w (x) (p != <x>))", "w") == "~p");
  CHECK_FALSE(holds(kDiffering, "(<x> != k <x> = l)"));
  CHECK_FALSE(holds(kDiffering, "(<x> != [t] <x f> = p)"));
}

TEST_CASE("Brute force refuses a value only once it is an instance of the pattern") {
  CHECK(holds(kDiffering, "(<x> != [f: p] <x> = [t g: p])"));
  CHECK_FALSE(holds(kDiffering, "(<x> != [f: p] <x> = [t f: p g: q])"));
  CHECK_FALSE(holds(kDiffering, "([f: _] != <x> <x> = t)"));
  CHECK(holds(kDiffering, "(<x> != [f: l] <x f> = k)"));
  CHECK_FALSE(holds(kDiffering, "(<x> != [f: k] <x f> = l)"));
  CHECK(holds(kDiffering, "(<x> != [f: {p q}] <x f> = {p r})"));
  CHECK_FALSE(holds(kDiffering, "(<x> != [f: {p q}] <x f> = {p q})"));
  CHECK(holds(kDiffering, "(<x> != (list _) <x> = (list p | _))"));
  CHECK_FALSE(holds(kDiffering, "(<x> != (list _ | _) <x> = (list p q))"));
  CHECK(holds(kDiffering, "([f: {p q}] != [f: p])"));
  CHECK_FALSE(holds(kDiffering, "([f: p g: q] != [f: p])"));
  CHECK_FALSE(holds(kDiffering, "(<x> != _)"));
}

TEST_CASE("Brute force lets a local match anything only if nothing else uses it") {
  CHECK_FALSE(holds(kDiffering, "(<x> != [f: ?v] <x> = t)"));
  CHECK(holds(kDiffering, "(<x> != [f: ?v] <x> = t ?v = _)"));
  CHECK(holds(kDiffering, "(<x> != ?v)"));
  CHECK(holds(kDiffering, "(<x> != [f: ?v g: ?v] <x> = t)"));
  CHECK_FALSE(holds(kDiffering, "(<x> != [f: ?v g: ?v] <x> = [f: p g: p])"));
  CHECK_FALSE(holds(kDiffering, "(<x> != [f: <x g>] <x f> = <x g>)"));
}

TEST_CASE("Brute force follows the paths of a difference first, and constrains no pattern") {
  CHECK_FALSE(holds(kDiffering, "(<x f> != p <x> = q)"));
  CHECK_FALSE(holds(kDiffering, "(?v != {r [f: <x f>]} <x> = q)"));
  CHECK(holds(kConstrainedMeet, "(<x> != [ab f: q])"));
}

TEST_CASE("Brute force takes two values for equal only if nothing can tell them apart") {
  const std::string differ = "(<x f> != <x g>) ";
  CHECK(holds(kDiffering, differ));
  CHECK_FALSE(holds(kDiffering, differ + "(<x f> = <x g>)"));
  CHECK_FALSE(holds(kDiffering, differ + "(<x> = [f: l g: l])"));
  CHECK(holds(kDiffering, differ + "(<x> = [f: k g: k])"));
  CHECK(holds(kDiffering, differ + "(<x> = [f: [f: p] g: [f: p]])"));
  CHECK_FALSE(holds(kDiffering, differ + "(<x> = [f: [f: p g: ?v] g: [f: p g: ?v]])"));
}

TEST_CASE("Brute force resolves every disjunction before it judges differences") {
  const std::string forms = R"(
    (deftype a) (deftype b) (deftype c :isa (a b)) (deftype d :isa (a b))
    (defddmacro choice (v) (<v> = {p q})) (defddmacro meet (v) (<v> = a <v> = b))
    (defddmacro wide (v) (<v> = a)))";
  const auto three = [&](const std::string& macro) {
    return holds(forms, "(?u != ?v ?v != ?w ?w != ?u) (" + macro + " ?u) (" + macro + " ?v) (" +
                            macro + " ?w)");
  };
  CHECK_FALSE(three("choice"));
  CHECK_FALSE(three("meet"));
  CHECK(three("wide"));
  CHECK(holds(forms, "(?u != ?v) (meet ?u) (meet ?v)"));
}

TEST_CASE("Brute force keeps a difference waiting through rules and up to the start") {
  const std::string grammar = kDiffering + R"(
    (defrule r (x -> y "up") (<x> = <y>))
    (defword w (x) (<x f> != <x g>))
    (defword hidden (x) (?v = [f: <x f> g: p] ?v != [f: ?w g: ?w])))";
  CHECK(count(grammar + "(defstart (x) (<x> = [f: p g: q]))", "w up up") == "1");
  CHECK(count(grammar + "(defstart (x) (<x> = [f: p g: p]))", "w up up") == "0");
  CHECK(count(grammar + "(defstart (x) (<x f> = q))", "hidden up") == "1");
  CHECK(count(grammar + "(defstart (x) (<x f> = p))", "hidden up") == "0");
}

TEST_CASE("Brute force does not pump a cycle whose difference fails in the end") {
  const std::string grammar = kDiffering + R"(
    (defrule loop (x -> y) (<x> = <y> <x f> != <x g>))
    (defword w (x) (<x> = t)))";
  CHECK(count(grammar, "w") == "inf");
  CHECK(count(grammar + "(defstart (x) (<x f> = <x g>))", "w") == "1");
}

TEST_CASE("A difference that the parser shows has values only where it has tags") {
  using Kind = ffddm::Value::Kind;
  const Model model = read_model(kDiffering + "(defword w (x) (<x> = {p q}))");
  const ffddm::Value p{.kind = Kind::atom, .name = "p"};
  const ffddm::Value q{.kind = Kind::atom, .name = "q"};
  const ffddm::Value either{.kind = Kind::choice, .items = {p, q}};
  const auto with_f = [](const ffddm::Value& f, std::uint32_t tag = 0) {
    return ffddm::Value{
        .kind = Kind::structure, .tag = tag, .types = {"t"}, .features = {{"f", f}}};
  };
  const auto left_by = [&](const ffddm::Value& right) {
    const ffddm::Features features{with_f(either, 1),
                                   {{"!=", {{.kind = Kind::reference, .tag = 1}, right}}}};
    return print(model, Solver(model).solve(definition_of(model, features)).terms);
  };
  CHECK(left_by(with_f(p)) == "[t f: q]");
  CHECK(left_by(with_f(either)).empty());
  CHECK(left_by(with_f(p, 2)) == "[t f: p]; [t f: q]");
  CHECK(left_by({}) == "[t f: p]; [t f: q]");
}

TEST_CASE("A grammar is printed as it was read") {
  const std::string text = R"((deftype t :isa (a b) f g)
(defconstraint t (v) (<v f> != p <v g> = q ?w != [f: _]))
(defrule r (x -> y "a b") (<x f> = [t g: {"p" _}] ?l = (list <y> | <?l f>)) (or (m) (and (m))))
(defword "a b" (x))
(defddmacro m ())
(defstart (x) (<x> = (list)))
)";
  CHECK(print(read_model(text)) == text);
}

}  // namespace
}  // namespace oracle
