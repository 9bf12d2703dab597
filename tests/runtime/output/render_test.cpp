#include "ffddm/render.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include "runtime/base/unicode.hpp"
#include "tests/drivers/catch.hpp"

namespace ffddm {
namespace {

Value atom(const std::string& name) { return {.kind = Value::Kind::atom, .name = name}; }
Value ref(std::uint32_t tag) { return {.kind = Value::Kind::reference, .tag = tag}; }
Value choice(const std::vector<Value>& items) {
  return {.kind = Value::Kind::choice, .items = items};
}

Value list(const std::vector<Value>& items, bool open = false) {
  return {.kind = Value::Kind::list, .items = items, .open = open};
}

Value structure(const std::string& type, const std::vector<Feature>& features) {
  return {.kind = Value::Kind::structure, .types = {type}, .features = features};
}

Value with_tag(std::uint32_t tag, Value value = {}) {
  value.tag = tag;
  return value;
}

Tree entry(const std::string& label, const std::string& word) {
  return {.nodes = {{.kind = Node::Kind::entry, .label = label, .word = word}}};
}

Tree literal(const std::string& word) {
  return {.nodes = {{.kind = Node::Kind::literal, .word = word}}};
}

Tree phrase(const std::string& label, const std::vector<Tree>& daughters,
            const std::string& rule = "") {
  Tree tree = {.nodes = {{.label = label, .rule = rule}}};
  for (const Tree& daughter : daughters) {
    const std::size_t offset = tree.nodes.size();
    tree.nodes[0].children.push_back(offset);
    for (Node node : daughter.nodes) {
      for (std::size_t& child : node.children) {
        child += offset;
      }
      tree.nodes.push_back(node);
    }
  }
  return tree;
}

/// Lets an expected drawing start on a line of its own.
std::string drawn(const Tree& tree, std::size_t width = 100) {
  return "\n" + to_text(tree, {.width = width});
}

std::string drawn(const Features& features, std::size_t width = 100) {
  return "\n" + to_text(features, "s", {.width = width});
}

std::string json_of(const Features& features) {
  Tree tree = entry("x", "w");
  tree.nodes[0].features = features;
  const std::string json = to_json(tree);
  const std::size_t start = json.find("\"value\"");
  return json.substr(start, json.size() - start - 1);
}

std::size_t widest_line(std::string_view text) {
  std::size_t widest = 0;
  for (std::size_t end = 0; (end = text.find('\n')) != std::string_view::npos;) {
    widest = std::max(widest, display_width(text.substr(0, end)));
    text.remove_prefix(end + 1);
  }
  return widest;
}

std::size_t occurrences(const std::string& text, const std::string& part) {
  std::size_t count = 0;
  for (std::size_t at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) {
    ++count;
  }
  return count;
}

Tree he_walks() { return phrase("s", {entry("np", "he"), entry("vp", "walks")}, "psr1"); }

/// Not third person singular.
Features not3s() {
  return {
      structure("sign", {{"agr", structure("agr", {{"num", with_tag(1)}, {"per", with_tag(2)}})}}),
      {{.arguments = {ref(1), ref(2)},
        .alternatives = {{{atom("sing"), choice({atom("1st"), atom("2nd")})}},
                         {{atom("plural"), Value()}}}}}};
}

TEST_CASE("A tree is drawn with each mother midway above her daughters") {
  CHECK(drawn(he_walks()) == R"(
   s       (psr1)
┌──┴──┐
np    vp
│     │
he  walks
)");
}

TEST_CASE("Rule names stand in the margin, and say whose they are in a row of several") {
  const Tree left = phrase("x", {entry("a", "a")}, "a-long-name");
  CHECK(drawn(phrase("s", {left, phrase("y", {entry("b", "b")}, "r")}, "top")) == R"(
  s    (top)
┌─┴─┐
x   y  (x: a-long-name, y: r)
│   │
a   b
│   │
a   b
)");
}

TEST_CASE("Wide characters take two columns in a drawing") {
  CHECK(drawn(phrase("文", {entry("名詞", "健"), entry("動詞", "愛する")})) == R"(
    文
 ┌──┴──┐
名詞  動詞
 │     │
 健  愛する
)");
}

TEST_CASE("Words in rules and empty categories reach the row of words") {
  CHECK(drawn(phrase("s", {literal("a"), phrase("e", {}), entry("n", "b")})) == R"(
    s
┌───┼───┐
│   e   n
│   │   │
a   ∅   b
)");
}

TEST_CASE("A tree that is too wide loses its rule names, and then becomes an outline") {
  CHECK(drawn(he_walks(), 9).starts_with("\n   s\n┌──┴──┐\n"));
  CHECK(drawn(phrase("top", {he_walks(), phrase("x", {literal("on"), phrase("e", {})})}), 8) == R"(
top
├─ s (psr1)
│  ├─ np  he
│  └─ vp  walks
└─ x
   ├─ on
   └─ e  ∅
)");
}

TEST_CASE("A tree deeper than the stack is written in every format, within the width") {
  constexpr std::size_t kDepth = 200000;
  Tree tree;
  for (std::size_t i = 0; i < kDepth; ++i) {
    tree.nodes.push_back({.label = "x", .children = {i + 1}});
  }
  tree.nodes.push_back(literal("w").nodes[0]);
  const std::string text = to_text(tree, {.width = 40});
  CHECK(occurrences(text, "\n") == kDepth + 1);
  CHECK(widest_line(text) <= 40);
  CHECK(to_brackets(tree).ends_with("(x w" + std::string(kDepth, ')')));
  CHECK(occurrences(to_json(tree), "]}") == kDepth);
}

TEST_CASE("Colour is added only when asked for, and control characters are spelled out") {
  const Tree tree = entry("n", "a\x1b[31m");
  CHECK(to_text(tree).find('\x1b') == std::string::npos);
  CHECK_THAT(to_text(tree, {.colour = true}), Contains("\x1b[32ma\\x1B[31m\x1b[0m"));
}

TEST_CASE("A matrix names its features, tags what is shared and keeps small values on a line") {
  const Value agr =
      structure("agr", {{"num", atom("sing")}, {"per", choice({atom("1st"), atom("2nd")})}});
  const Value subject =
      structure("sign", {{"agr", ref(1)}, {"head", structure("noun", {{"case", atom("nom")}})}});
  const Value root = structure("sign", {{"agr", with_tag(1, agr)},
                                        {"subj", subject},
                                        {"comps", list({})},
                                        {"slash", list({atom("a"), Value(), with_tag(2)}, true)}});
  CHECK(drawn(Features{root}) == R"(
┌ sign
│ agr    #1 [agr num: sing per: {1st 2nd}]
│ subj   ┌ sign
│        │ agr   #1
│        └ head  [noun case: nom]
│ comps  (list)
└ slash  (list a _ | #2)
)");
}

TEST_CASE("Atoms that are not plain names are quoted") {
  const Value atoms = list({atom("new york"), atom(""), atom("_"), atom("#1"), atom("a\"\\"),
                            atom("a\n"), atom("?"), atom("歩く"), atom("+")});
  CHECK(drawn(Features{atoms}) == R"(
(list "new york" "" "_" "#1" "a\"\\" "a\n" "?" 歩く +)
)");
}

TEST_CASE("Values that are tied together are named by their paths in a table") {
  CHECK(drawn(not3s()) == R"(
┌ sign
└ agr  [agr num: #1 per: #2]

where one of these rows holds:
  #1 <s agr num>  #2 <s agr per>
  ──────────────  ──────────────
  sing            {1st 2nd}
  plural          _
)");
}

TEST_CASE("Alternatives with constraints of their own are written as equations") {
  const OpenConstraint member = {.macro = "member", .arguments = {ref(1), with_tag(3)}};
  const Features features = {
      list({with_tag(1), with_tag(2)}),
      {{.arguments = {ref(1), ref(2)},
        .alternatives = {{{atom("a"), ref(1)}}, {{Value(), atom("b")}, {member}}},
        .truncated = true}}};
  CHECK(drawn(features) == R"(
(list #1 #2)

where one of these holds:
  either <s first> = a
         <s rest first> = <s first>
  or     <s rest first> = b
         and (member <s first> #3)
  … and more alternatives
)");
}

TEST_CASE("A deep value is continued below, so that all of it is shown within the width") {
  Value value = atom("bottom");
  for (int depth = 0; depth < 2000; ++depth) {
    Value outer = structure("node", {{"next", {}}});
    outer.features[0].value = std::move(value);
    value = std::move(outer);
  }
  const Features features = {std::move(value)};
  const std::string text = drawn(features, 60);
  CHECK(widest_line(text) <= 60);
  CHECK(occurrences(text, "node") == 2000);
  CHECK(occurrences(text, "#1 ↓") == 1);
  CHECK(occurrences(text, "\n#1 ┌") == 1);
  CHECK(occurrences(text, "bottom") == 1);
}

TEST_CASE("A long disjunction of atoms is wrapped") {
  CHECK(drawn(Features{choice(std::vector<Value>(5, atom("alternative")))}, 26) == R"(
{alternative alternative
 alternative alternative
 alternative}
)");
}

TEST_CASE("Brackets keep every word one token, and different words different") {
  CHECK(to_brackets(he_walks()) == "(s (np he) (vp walks))");
  const Tree tree = phrase(
      "s", {entry("n", "new york"), literal("("), literal("-LRB-"), literal(":-)"), literal("50%"),
            literal("%20"), literal("a\u3000b"), literal("\\"), literal("歩く"), phrase("e", {})});
  CHECK(to_brackets(tree) ==
        "(s (n new%20york) -LRB- %2DLRB- :-%29 50% %2520 a%E3%80%80b %5C 歩く (e))");
}

TEST_CASE("JSON gives each kind of node its own keys") {
  CHECK(to_json(phrase("s", {entry("n", "he"), literal("to")}, "r")) ==
        R"({"label":"s","rule":"r","start":0,"end":0,"children":[)"
        R"({"label":"n","word":"he","start":0,"end":0},{"word":"to","start":0,"end":0}]})");
}

TEST_CASE("JSON keeps a user's feature names apart from its own keys") {
  const Value value = structure(
      "t", {{"type", with_tag(1, list({atom("a")}))}, {"ref", list({ref(1), Value()}, true)}});
  CHECK(json_of({value, {{.macro = "m", .arguments = {ref(1)}}}}) ==
        R"("value":{"type":"t","features":{"type":{"tag":1,"value":["a"]},)"
        R"("ref":{"items":[{"ref":1}],"rest":null}}},)"
        R"("constraints":[{"macro":"m","arguments":[{"ref":1}]}])");
}

TEST_CASE("JSON lists the alternatives of a disjunction") {
  CHECK_THAT(json_of(not3s()),
             EndsWith(R"("constraints":[{"arguments":[{"ref":1},{"ref":2}],"alternatives":[)"
                      R"({"values":["sing",{"one_of":["1st","2nd"]}],"constraints":[]},)"
                      R"({"values":["plural",null],"constraints":[]}],)"
                      R"("more_alternatives":false}])"));
}

TEST_CASE("JSON strings are valid UTF-8 without raw controls") {
  CHECK(json_of({atom("\"\\\n\x7f\xff歩")}) ==
        "\"value\":\"\\\"\\\\\\u000a\\u007f\\ufffd歩\",\"constraints\":[]");
}

}  // namespace
}  // namespace ffddm
