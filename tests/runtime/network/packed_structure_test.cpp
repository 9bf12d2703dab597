// Figure 1 and the constraints (2), (3), (5) and (7) are from Maruyama's JAUNT paper (1992). As
// printed they need two corrections, without which they do not say what the paper's prose does:
//  - In (5) and (7), X and Y must be different phrases. With X = Y, (5) forbids any locative.
//  - (7) tests `X?mod in {pp,np}`, but `mod` is a position. It is `S.(X?mod).cat`, as in (2).
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

#include "ffddm/network.hpp"
#include "ffddm/render.hpp"
#include "tests/drivers/catch.hpp"

namespace ffddm {
namespace {

using namespace values;
using Texts = std::multiset<std::string>;

Value numbers_below(std::size_t bound) {
  std::vector<Value> numbers;
  for (std::size_t number = 0; number < bound; ++number) {
    numbers.push_back(atom(std::to_string(number)));
  }
  return one_of(numbers);
}

/// "Put the block", and a PP for each preposition. Figure 1 has on, on and in.
Value sentence(const std::vector<std::string>& prepositions) {
  std::vector<Value> phrases = {
      record({{"id", atom("0")}, {"cat", atom("v")}, {"gr", atom("root")}, {"mod", atom("nil")}}),
      record({{"id", atom("1")}, {"cat", atom("np")}, {"gr", atom("obj")}, {"mod", atom("0")}})};
  for (const std::string& preposition : prepositions) {
    phrases.push_back(record({{"id", atom(std::to_string(phrases.size()))},
                              {"cat", atom("pp")},
                              {"prep", atom(preposition)},
                              {"gr", one_of({atom("loc"), atom("postmod")})},
                              {"mod", numbers_below(phrases.size())}}));
  }
  return list(phrases);
}

bool is_nominal(Part phrase) { return phrase["cat"] == "pp" || phrase["cat"] == "np"; }

bool relation_fits(Part s, Part w) {  // (2)
  return w["cat"] != "pp" || ((!is_nominal(s[w["mod"]]) || w["gr"] == "postmod") &&
                              (s[w["mod"]]["cat"] != "v" || w["gr"] == "loc"));
}

bool is_projective(Part /*s*/, Part x, Part y) {  // (3)
  return !(y["id"] < x["id"] && x["mod"] < y["id"]) || x["mod"] <= y["mod"];
}

bool has_one_locative(Part s, Part x, Part y) {  // (5)
  return !(x["mod"] == y["mod"] && s[x["mod"]]["cat"] == "v" && x["gr"] == "loc" &&
           y["gr"] == "loc");
}

bool has_one_support(Part s, Part x, Part y) {  // (7)
  return !(x["prep"] == "on" && y["prep"] == "on" && is_nominal(s[x["mod"]])) ||
         x["mod"] != y["mod"];
}

void add_for_pairs(PackedStructure& packed, std::size_t phrases, bool (*holds)(Part, Part, Part)) {
  for (std::size_t x = 0; x < phrases; ++x) {
    for (std::size_t y = 0; y < phrases; ++y) {
      packed.add([&](Part s) { return x == y || holds(s, s[x], s[y]); });
    }
  }
}

PackedStructure parses_of(const std::vector<std::string>& prepositions) {
  PackedStructure packed(sentence(prepositions));
  for (std::size_t w = 0; w < prepositions.size() + 2; ++w) {
    packed.add([&](Part s) { return relation_fits(s, s[w]); });
  }
  add_for_pairs(packed, prepositions.size() + 2, is_projective);
  return packed;
}

std::string text_of(const Value& value) {
  std::string parts;
  for (const Feature& feature : value.features) {
    parts += " " + feature.name + ":" + text_of(feature.value);
  }
  for (const Value& item : value.items) {
    parts += " " + text_of(item);
  }
  parts.erase(0, 1);
  const std::string tag = value.tag == 0 ? "" : "#" + std::to_string(value.tag);
  return tag + (value.kind == Value::Kind::structure ? "[" + parts + "]"
                : value.kind == Value::Kind::list    ? "(" + parts + ")"
                : value.kind == Value::Kind::choice  ? "{" + parts + "}"
                                                     : value.name);
}

std::string governors(const Value& phrases) {
  std::string text;
  for (std::size_t pp = 2; pp < phrases.items.size(); ++pp) {
    text += text_of(phrases.items[pp].features.back().value);
  }
  return text;
}

Texts solutions_of(const PackedStructure& packed, std::string (*show)(const Value&) = text_of) {
  Texts texts;
  for (auto solutions = packed.solutions(); const auto solution = solutions.next();) {
    texts.insert(show(*solution));
  }
  CHECK(packed.count() == std::to_string(texts.size()));
  return texts;
}

Value tagged(std::uint32_t tag, Value value) {
  value.tag = tag;
  return value;
}

Value reference(std::uint32_t tag) { return {.kind = Value::Kind::reference, .tag = tag}; }

TEST_CASE("Figure 1 has 14 parses, 10 with one locative, and 7 with one support") {
  PackedStructure packed = parses_of({"on", "on", "in"});
  CHECK(packed.count() == "14");
  add_for_pairs(packed, 5, has_one_locative);
  CHECK(packed.count() == "10");
  CHECK(governors(*packed.narrowed()) == "{0 1}{0 1 2}{0 1 2 3}");
  add_for_pairs(packed, 5, has_one_support);
  CHECK(solutions_of(packed, governors) == Texts{"022", "023", "103", "120", "121", "122", "123"});
}

TEST_CASE("propagation alone gives Figure 2, where 'on the table' modifies 0 or 2") {
  PackedStructure packed = parses_of({"on", "on", "in"});
  add_for_pairs(packed, 5, has_one_locative);
  add_for_pairs(packed, 5, has_one_support);
  const Value narrowed = *packed.narrowed();
  CHECK(governors(narrowed) == "{0 1}{0 2}{0 1 2 3}");
  CHECK(text_of(narrowed.items[3]) == "[id:3 cat:pp prep:on gr:{loc postmod} mod:{0 2}]");
  CHECK_THAT(to_text(Features{narrowed}, "s"), Contains("{0 2}"));
}

TEST_CASE("an inconsistent choice is detected, and the saved state comes back") {
  PackedStructure packed = parses_of({"on", "on", "in"});
  const PackedStructure saved = packed.save();
  CHECK(packed.add([](Part s) { return s[2]["gr"] == "loc"; }));
  CHECK(governors(*packed.narrowed()) == "0{0 2}{0 2 3}");
  CHECK_FALSE(packed.add([](Part s) { return s[4]["mod"].number() == 1; }));
  CHECK_FALSE(packed.narrowed());
  CHECK(solutions_of(packed).empty());
  packed.restore(saved);
  CHECK(packed.count() == "14");
}

TEST_CASE("the parses of 20 PPs are counted without being listed") {
  // The 21st Catalan number.
  CHECK(parses_of(std::vector<std::string>(20, "in")).count() == "24466267020");
}

TEST_CASE("a disjunction inside an alternative counts only where that is taken") {
  PackedStructure packed(one_of({atom("a"), record({{"f", one_of({atom("b"), atom("c")})}})}));
  CHECK(solutions_of(packed) == Texts{"a", "[f:b]", "[f:c]"});
  packed.add([](Part root) { return root["f"] != "b"; });
  CHECK(text_of(*packed.narrowed()) == "{a [f:c]}");
  packed.add([](Part root) { return root["f"] != "c"; });
  CHECK(text_of(*packed.narrowed()) == "a");
  CHECK(packed.count() == "1");
}

TEST_CASE("a shared disjunction is one choice point") {
  PackedStructure packed(list({tagged(1, numbers_below(3)), reference(1)}));
  CHECK(packed.count() == "3");
  packed.add([](Part root) { return root[1] != "0"; });
  CHECK(solutions_of(packed) == Texts{"(#11 #1)", "(#12 #1)"});
}

TEST_CASE("references follow a disjunction that has become its one alternative") {
  const PackedStructure packed(
      list({tagged(1, atom("a")), tagged(2, one_of({reference(1), atom("b")})), reference(2)}));
  CHECK(solutions_of(packed) == Texts{"(#1a #1 #1)", "(#1a #2b #2)"});
}

TEST_CASE("a reference must be to a whole value before it") {
  const Value a = tagged(1, atom("a"));
  for (const Value& value : {list({reference(1), a}), tagged(1, list({reference(1)})), list({a, a}),
                             list({one_of({a, atom("b")}), reference(1)})}) {
    CHECK_THROWS_AS(PackedStructure(value), std::invalid_argument);
  }
}

TEST_CASE("records are equal by their parts, in any order") {
  PackedStructure packed(list({record({{"f", numbers_below(2)}, {"g", list({numbers_below(3)})}}),
                               record({{"g", list({numbers_below(2)})}, {"f", atom("1")}})}));
  packed.add([](Part root) { return root[0] == root[1]; });
  CHECK(solutions_of(packed) == Texts{"([f:1 g:(0)] [g:(0) f:1])", "([f:1 g:(1)] [g:(1) f:1])"});
}

TEST_CASE("what is absent equals nothing, and only numbers are ordered") {
  PackedStructure packed(record({{"n", atom("9")}, {"m", atom("10")}, {"key", atom("m")}}));
  CHECK(packed.add([](Part r) { return !r["x"].exists() && r["x"] != r["x"] && r["x"] != ""; }));
  CHECK(packed.add([](Part r) { return !r[0].exists() && !r["n"]["n"].exists(); }));
  CHECK(packed.add([](Part r) { return r["n"] < r["m"] && r[r["key"]] == "10"; }));
  CHECK(packed.add([](Part r) { return !(r["key"] <= r["m"]) && !(r["key"] > r["m"]); }));
  CHECK_FALSE(packed.add([](Part r) { return r["n"] > r["m"]; }));
}

TEST_CASE("an indirection does not put all that it may lead to in one table") {
  PackedStructure packed(
      record({{"at", numbers_below(40)}, {"bits", list(std::vector(40, numbers_below(2)))}}));
  packed.add([](Part r) { return r["bits"][r["at"]] == "1"; });
  CHECK(packed.count() == std::to_string(40 * (std::uint64_t{1} << 39)));
}

TEST_CASE("a constraint that passes a limit leaves the structure as it was") {
  PackedStructure packed(list(std::vector(30, numbers_below(2))));
  const auto has_a_one_after_a_zero = [](Part bits) {
    std::size_t i = 0;
    while (bits[i] == "0") {
      ++i;
    }
    return i > 0 && i < bits.size();
  };
  CHECK_THROWS_AS(packed.add(has_a_one_after_a_zero), LimitError);
  CHECK(packed.count() == std::to_string(1 << 30));
}

}  // namespace
}  // namespace ffddm
