// What the public headers promise, beyond what the programs show.
#include <thread>

#include "ffddm/explain.hpp"
#include "ffddm/generate.hpp"
#include "ffddm/render.hpp"
#include "tests/drivers/catch.hpp"
#include "tests/drivers/compiling.hpp"

using namespace ffddm;
using namespace ffddm::test;

namespace {

const char* const kPairs =
    "(deftype t f) (defrule pair (x -> l r) (<x f> = <l f>)) (defword a (x))";

Features features_of_word(const std::string& conditions) {
  Parser parser(compile_text("(deftype t f g h) (defword a (x) (" + conditions + "))").grammar);
  return parser.parse("a").trees().next().value().nodes.front().features.value();
}

std::string atom_at(const Features& features, std::string_view path) {
  const std::optional<Value> value = features.at(path);
  return value ? value->name : "none";
}

Limits interrupted() {
  return {.interrupted = [] { return true; }};
}

}  // namespace

TEST_CASE("a path leads through structures, lists and shared values") {
  const Features features =
      features_of_word("<x f f> = (list a b | ?r) <x g> = <x f> <x h> = ?r ?r = (list [g: c])");
  CHECK(atom_at(features, "f f first") == "a");
  CHECK(atom_at(features, " g  f rest first ") == "b");
  CHECK(atom_at(features, "g f rest rest first g") == "c");
  CHECK(atom_at(features, "h first g") == "c");
  CHECK(features.at("h rest").value().items.empty());
  CHECK(features.at("").value().features.size() == 3);
  for (const char* path :
       {"i", "f g", "f f second", "h rest first", "h rest rest", "h first g g"}) {
    CHECK_FALSE(features.at(path));
  }
}

TEST_CASE("the value at a path has no reference to anything outside it") {
  const Value value =
      features_of_word("<x f> = [h: a] <x g f> = <x f> <x g g> = <x f>").at("g").value();
  REQUIRE(value.features.size() == 2);
  CHECK(value.features[0].value.features.at(0).value.name == "a");
  CHECK(value.features[1].value.kind == Value::Kind::reference);
  CHECK(value.features[1].value.tag == value.features[0].value.tag);
}

TEST_CASE("every kind of work can be interrupted") {
  const Grammar grammar = compile_text(kPairs).grammar;
  CHECK_THROWS_AS(compile_text(kPairs, {.limits = interrupted()}), LimitError);
  CHECK(Parser(grammar, {.limits = interrupted()}).parse(repeat("a ", 100)).limit() ==
        "interrupted");
  const Parse parse = Parser(grammar).parse(repeat("a ", 10));
  CHECK_THROWS_AS(parse.trees({}, interrupted()).next(), LimitError);
  CHECK_THROWS_AS(choices(parse, interrupted()), LimitError);
  CHECK(narrow(parse, constraints_from_text("span(1, 2)", grammar), interrupted()).parse.status() ==
        Status::limit);
  CHECK_THROWS_AS(generate_sentences(grammar, [](auto) { return true; }, {.limits = interrupted()}),
                  LimitError);
  const Parse failed = Parser(compile_text("(defword a (x))").grammar).parse("a a");
  CHECK_THROWS_AS(explain_failure(failed, interrupted()), LimitError);
}

TEST_CASE("the search for dead rules can be interrupted while terms grow") {
  // Only the lint asks more than once or twice a definition.
  const char* const growing = R"(
    (deftype t f) (defstart (x) (<x f> = end)) (defword a (x) (<x f> = a))
    (defrule pair (x -> l r) (<x f> = (list <l f> | <r>)))
    (defrule same (x -> l r) (<l> = <r> <x f> = b)))";
  int questions = 0;
  const Limits limits = {.interrupted = [&] { return ++questions > 100; }};
  compile_text(growing, {.limits = limits});
  questions = 0;
  CHECK_THROWS_AS(compile_text(growing, {.lint = true, .limits = limits}), LimitError);
}

TEST_CASE("a few phrases with large terms are held to the memory") {
  // Each of the 50 phrases has its own copy of 50,000 items, of 4 bytes or more.
  const std::string large =
      "(deftype t f) (defstart (x) (<x f> = (list b | ?rest)))"
      "(defrule more (x -> l \"b\") (<x f> = (list b | <l f>)))"
      "(defword a (x) (<x f> = (list " +
      repeat("a ", 50'000) + ")))";
  const Grammar grammar = compile_text(large).grammar;
  const std::string sentence = "a" + repeat(" b", 50);
  CHECK(Parser(grammar).parse(sentence).count() == "1");
  CHECK(Parser(grammar, {.limits = {.max_memory_bytes = 8 << 20}}).parse(sentence).limit() ==
        "the chart needs more than 8 MB");
}

TEST_CASE("a parser can be used again after its caller's exception") {
  bool is_armed = true;
  const auto fail_once = [&] {
    if (std::exchange(is_armed, false)) {
      throw std::domain_error("mine");
    }
    return false;
  };
  Parser parser(compile_text(kPairs).grammar, {.limits = {.interrupted = fail_once}});
  CHECK_THROWS_AS(parser.parse(repeat("a ", 100)), std::domain_error);
  CHECK(parser.parse("a a a a").count() == "5");
}

TEST_CASE("threads compile at once, and share a grammar and its parses", "[threads]") {
  const Grammar grammar = compile_text(kPairs, {.keep_source = true}).grammar;
  const Parse shared = Parser(grammar).parse("a a a a");
  const Constraints constraints = constraints_from_text("span(1, 2)", grammar);
  std::vector<std::string> results(4);
  {
    std::vector<std::jthread> threads;
    threads.reserve(results.size());
    for (std::string& result : results) {
      threads.emplace_back([&] {
        for (const char* text : {kPairs, "S -> S S | 'a'"}) {
          result += count(compile_text(text).grammar, "a a a");
        }
        result += count(compile_text("Rule S -> S_1 S_2. Word a: <cat> = S.", {}, "g.grm").grammar,
                        "a a a");
        result += Parser(grammar).parse("A a a.").count();
        result += narrow(shared, constraints).parse.count();
        result += narrow(shared, constraints_from_text("not span(1, 2)", grammar)).parse.count();
        result += std::to_string(shared.trees().next().value().nodes.size());
      });
    }
  }
  CHECK(results == Lines(4, "2222237"));
}

TEST_CASE("a parse may be read and dropped on another thread while its parser goes on",
          "[threads]") {
  Parser parser(compile_text(kPairs).grammar);
  std::vector<std::size_t> nodes(50);
  {
    std::vector<std::jthread> threads;
    threads.reserve(nodes.size());
    for (std::size_t& size : nodes) {
      threads.emplace_back([&size, parse = parser.parse("a a a a")] {
        size = parse.trees().next().value().nodes.size();
      });
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
  }
  CHECK(nodes == std::vector<std::size_t>(50, 7));
}
