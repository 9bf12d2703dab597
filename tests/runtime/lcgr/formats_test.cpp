#include "runtime/lcgr/formats/formats.hpp"

#include "ffddm/error.hpp"
#include "tests/drivers/catch.hpp"
#include "tests/runtime/lcgr/samples.hpp"

using namespace ffddm;
using samples::describe;

namespace {

Program read(const std::string& bytes) { return read_lcgr(bytes, "g"); }

void check_round_trip(const Program& program) {
  for (const auto write : {write_text, write_json}) {
    const std::string bytes = write(program);
    const Program again = read(bytes);
    // Compared apart from the macros, which would print megabytes.
    const bool same_program = describe(again) == describe(program);
    const bool same_bytes = write(again) == bytes;
    CHECK(looks_like_lcgr(bytes));
    CHECK(same_program);
    CHECK(same_bytes);
  }
}

/// `line:column: message`.
std::string refusal(const std::string& bytes) {
  try {
    read(bytes);
  } catch (const InputError& error) {
    const Diagnostic& first = error.diagnostics().at(0);
    return std::to_string(first.line) + ":" + std::to_string(first.column) + ": " + first.message;
  }
  return "accepted";
}

/// The clauses start on line 2.
std::string text_with(const std::string& clauses) {
  return "lcgr_version(1).\n" + clauses + "\nlcgr_end.\n";
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  REQUIRE(text.find(from) != std::string::npos);
  return text.replace(text.find(from), from.size(), to);
}

std::string repeated(const std::string& text, int times) {
  std::string out;
  for (int i = 0; i < times; ++i) {
    out += text;
  }
  return out;
}

/// For text whose characters take one or three bytes.
std::string as_utf16(const std::string& text) {
  std::string out = "\xff\xfe";
  for (std::size_t at = 0; at < text.size(); ++at) {
    unsigned code = static_cast<unsigned char>(text[at]);
    if (code >= 0x80) {
      code = (code & 15U) << 12 | (text[at + 1] & 63U) << 6 | (text[at + 2] & 63U);
      at += 2;
    }
    out += {static_cast<char>(code & 255U), static_cast<char>(code >> 8)};
  }
  return out;
}

}  // namespace

TEST_CASE("The text form shows clauses as the paper does") {
  const std::string text = write_text(samples::paper());
  CHECK_THAT(text, Contains("\nc0(sign(verb,A,sign(_,A,_))) :- not3s(A).\n"));
  CHECK_THAT(text, Contains("\nnot3s(agr(sing,A)) :- '1st-or-2nd'(A).\nnot3s(agr(plural,_)).\n"));
  CHECK_THAT(text, Contains("\nlcgr_rule(psr1, s:A, [np:B, vp:C], head(2), c1(A,B,C)).\n"));
  CHECK_THAT(write_text(samples::hierarchy()), Contains("\nlists([],[a,[]|_],[b|'[]']).\n"));
}

TEST_CASE("Both forms give back the program, and then the same bytes") {
  check_round_trip(samples::named({}));
  check_round_trip(samples::paper());
  check_round_trip(samples::hierarchy());
}

TEST_CASE("Any name survives in any role") {
  check_round_trip(samples::named(samples::awkward_names()));
}

TEST_CASE("Ordinary text in any script stays readable") {
  for (const auto write : {write_text, write_json}) {
    for (const std::string word : {"歩く", "café", "हिन्दी", "น้ำ"}) {
      CHECK_THAT(write(samples::named({word})), Contains(word));
    }
  }
}

TEST_CASE("Long lists and deep terms survive") {
  check_round_trip(samples::long_list(100'000));
  check_round_trip(samples::deep(100'000, false));
  check_round_trip(samples::deep(100'000, true));
}

TEST_CASE("A term that doubles at each level is written in linear space") {
  const Program program = samples::doubling(200);
  CHECK(write_text(program).size() < 200 * 30);
  CHECK(write_json(program).size() < 200 * 100);
  check_round_trip(program);
  CHECK_THAT(write_text(samples::doubling(2)), Contains("\np(f(A,A),f(f(A,A),f(A,A))).\n"));
}

TEST_CASE("Terms that share their parts at random survive") {
  for (unsigned seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    check_round_trip(samples::tangled(seed));
  }
}

TEST_CASE("A file loads after an editor has saved it in another encoding") {
  const Program program = samples::hierarchy();
  for (const std::string& bytes : {"% 上 x\n" + write_text(program), write_json(program)}) {
    std::string crlf;
    for (const char c : bytes) {
      crlf += c == '\n' ? "\r\n" : std::string(1, c);
    }
    for (const std::string& saved : {"\xef\xbb\xbf" + bytes, crlf, as_utf16(crlf)}) {
      CHECK(looks_like_lcgr(saved));
      CHECK(describe(read(saved)) == describe(program));
    }
  }
}

TEST_CASE("Other kinds of grammar are not taken for LCGR") {
  for (const char* other :
       {"", "(deftype lcgr_version a)", "; lcgr_version(1).\n", "% start S\nS -> NP VP\n",
        "%start lcgr_version\nlcgr_version -> 'a'\n", "# lcgr_version(1).\n", "lcgr_x[a=b] -> 'a'",
        "Rule {simple} S -> NP VP", "\\w lcgr_version\n", "/* never closed", "\xff\xfe%"}) {
    CAPTURE(other);
    CHECK_FALSE(looks_like_lcgr(other));
  }
}

TEST_CASE("A file that is cut short anywhere is refused") {
  for (const auto write : {write_text, write_json}) {
    const std::string bytes = write(samples::hierarchy());
    // Without the last line feed, nothing is missing yet.
    for (std::size_t size = 0; size + 1 < bytes.size(); ++size) {
      CAPTURE(size);
      CHECK_THROWS_AS(read(bytes.substr(0, size)), InputError);
    }
  }
}

TEST_CASE("Text written by hand may use any order, layout and comments") {
  const Program program = read(text_with(R"(
    c0(S) :- S = sign(verb, Agr, Subject), /* shared */ Subject = sign(_, Agr, _X),
             (true, not3s(Agr)).
    c1(sign(sentence, A, _), NP, sign(verb, A, NP)) :- sign(noun, A, _) = NP.
    not3s(agr(sing, P)) :- '1st-or-2nd'(P).  % it's a comment
    '1st-or-2nd'('\x31\st').
    not3s(agr('plural', _)).
    :- discontiguous not3s/1, '1st-or-2nd'/1.
    '1st-or-2nd'('\u0032nd').
    lcgr_word(walk, sign, c0).
    lcgr_rule(psr1, s:S, [np:NP, vp:VP], head(2), c1(S, NP, VP)).
    lcgr_type(sign, [], sign/3, [pos:1, agr:2, subj:3]).
    lcgr_type(agr, [], agr/2, [num:1, per:2]).
    lcgr_functor(sign/3, plain). lcgr_functor(agr/2, plain).)"));
  CHECK(describe(program) == describe(samples::paper()));
}

TEST_CASE("A fault in the text is reported at its place") {
  const std::string f = "lcgr_functor(f/2, plain). lcgr_type(f, [], f/2, [a:1, b:2]).\n";
  const std::string sorted = "lcgr_functor(h/3, sorted). lcgr_type(h, [], h/3, [a:2]).\n";
  const std::vector<std::pair<std::string, std::string>> cases{
      {"p :- q(a).", "2:6: undeclared predicate 'q' of arity 1"},
      {"p :- p(a).", "2:6: undeclared predicate 'p' of arity 1; there is one of arity 0"},
      {f + "p(f(a)).", "3:3: undeclared functor 'f' of arity 1"},
      {"p(3).", "2:3: expected an atom; digits go in"},
      {"p(1st).", "2:3: an atom that starts with a digit"},
      {"p('a).", "2:3: this quote is never closed"},
      {"p('\\q').", "2:4: unknown escape"},
      {"p('\\xD800\\').", "2:4: this escape is no character"},
      {"p(\"a\").", "2:3: unexpected character"},
      {"p(a b).", "2:5: expected ',' or ')'"},
      {"p /* a.", "2:3: this comment is never closed"},
      {"p :- p ; p.", "2:6: expected a predicate; a disjunction"},
      {"p(X) :- X.", "2:9: expected a predicate"},
      {"p :- a = b.", "2:6: this equation can never hold"},
      {"p :- X = [X].", "2:1: the equations of this clause make a term contain itself"},
      {":- halt.", "2:4: this directive is no part of LCGR"},
      {"lcgr_wrod(a, b, c).", "2:1: 'lcgr_wrod' with 3 arguments has no meaning"},
      {"lcgr_end.\np.", "3:1: lcgr_end must be the last clause"},
      {"lcgr_functor(f/0, plain). lcgr_type(f, [], f/0, []).", "2:14: a functor has from 1"},
      {"lcgr_functor(f/16384, plain).", "2:14: a functor has at most 16383"},
      {"lcgr_functor(f/4294967297, plain).", "2:16: expected a whole number"},
      {":- dynamic p/16383.", "2:12: a predicate has at most 16382"},
      {"lcgr_functor(f/1, plain).", "2:14: no type has the functor 'f'"},
      {f + "lcgr_functor(f/2, plain).", "3:14: the functor 'f' is declared twice"},
      {f + "lcgr_type(f, [], atom, []).", "3:1: the type 'f' is declared twice"},
      {f + "lcgr_type(g, [], f/2, [a:1, b:2]).", "2:14: several types have the functor 'f'"},
      {f + "lcgr_type(g, [], f/2, [a:1]).", "3:1: each argument of a functor"},
      {f + "lcgr_type(g, [], f/2, [a:1, b:3]).", "3:1: the feature 'b' must be in one of"},
      {f + "lcgr_type(g, [], f/2, [a:0]).", "3:26: positions count from 1"},
      {f + "lcgr_type(g, [], f/2, [a:1, a:2]).", "3:1: the feature 'a' is listed twice"},
      {f + "lcgr_type(g, [], f/2, [a:1, b:1]).", "3:1: two features are in argument 1"},
      {f + "lcgr_type(g, [f], atom, []).", "3:1: the parent 'f' has another functor"},
      {sorted + "lcgr_type(g, [], h/3, [a:1]).", "3:1: the feature 'a' must be in one of"},
      {sorted + "lcgr_type(g, [h], h/3, [a:3]).", "3:1: the inherited feature 'a' must be in"},
      {sorted + "p(a).\nq.\np(h(x,_,_)).", "5:1: the first argument of 'h' must be"},
      {"lcgr_type(t, [], atom, [a:1]).", "2:1: a type with features needs a functor"},
      {"lcgr_type(t, [u], atom, []).", "2:15: undeclared type 'u'"},
      {"lcgr_type(t, [t], atom, []).", "2:1: the type 't' is its own ancestor"},
      {"lcgr_type(t, [u], atom, []).\nlcgr_type(u, [t], atom, []).", "3:1: the type 'u' is its"},
      {"p(_,_).\nlcgr_rule(r, s:A, [t:B], head(2), p(A,B)).", "3:1: the head is daughter 2"},
      {"p(_,_).\nlcgr_rule(r, s:A, [t:B], none, p(B,A)).", "3:34: expected the variables"},
      {"p(_,_).\nlcgr_rule(r, s:A, [t:A], none, p(A,A)).", "3:36: expected the variables"},
      {"p(_).\nlcgr_rule(r, s:A, [t:_], none, p(A)).", "3:32: expected the variables"},
      {"p(_).\nlcgr_rule(r, s:A, [word('')], none, p(A)).", "3:1: a word cannot be empty"},
      {"p(_).\nlcgr_word('', w, p).", "3:1: a word cannot be empty"},
      {"p(_).\nlcgr_word('a  b', w, p).", "3:1: the tokens of 'a  b' must be separated"},
      {"p(_,_).\nlcgr_word(a, w, p).", "3:17: undeclared predicate 'p' of arity 1"},
      {"p.\nlcgr_start(p).", "3:12: undeclared predicate 'p' of arity 1"},
      {"p(_). lcgr_start(p).\nlcgr_start(p).", "3:12: there is a start predicate already"}};
  for (const auto& [clauses, expected] : cases) {
    CHECK_THAT(refusal(text_with(clauses)), StartsWith(expected));
  }
}

TEST_CASE("A fault in the JSON is reported at its place") {
  const std::string json = R"({"lcgr_version": 1, "functors": [], "types": [], "rules": [],
"words": [{"word": "a", "label": "w", "predicate": "p"}],
"clauses": [{"args": ["x"], "predicate": "p"}],
"predicates": [{"arity": 1, "name": "p"}]})";
  CHECK(refusal(json) == "accepted");
  const std::vector<std::array<std::string, 3>> cases{
      {R"("a")", R"("")", "2:11: a word cannot be empty"},
      {R"("a")", "7", "2:20: expected a string"},
      {R"("label")", R"("lable")", "2:34: unknown key \"lable\""},
      {R"("label")", R"("word")", "2:33: the key \"word\" is repeated"},
      {R"("label": "w", )", "", "2:11: this object needs the key \"label\""},
      {R"(["x"])", R"(["x", "y"])", "3:47: undeclared predicate 'p' of arity 2"},
      {R"(["x"])", "[true]", "3:23: expected a term"},
      {R"(["x"])", R"(["x",])", "3:27: invalid JSON"},
      {R"("arity": 1)", R"("arity": -1)", "4:26: expected a whole number"},
      {R"("arity": 1)", R"("arity": 1.5)", "4:26: expected a whole number"},
      {R"("rules": [])", R"("rules": {})", "1:59: expected an array"},
      {R"("rules": [])", R"("types": [])", "1:59: the key \"types\" is repeated"},
      {R"( "rules": [],)", "", "1:1: this object needs the key \"rules\""},
      {R"("lcgr_version": 1, )", "", "1:1: this JSON is not LCGR"}};
  for (const auto& [from, to, expected] : cases) {
    CHECK_THAT(refusal(replaced(json, from, to)), StartsWith(expected));
  }
}

TEST_CASE("A newer version is named as such, whatever else the file holds") {
  CHECK_THAT(refusal("lcgr_version(5).\n\"???"), Contains("1:14: this is LCGR version 5, from a"));
  CHECK_THAT(refusal(R"({"clauses": [7], "lcgr_version": 5})"),
             Contains("version 5, from a newer"));
}

TEST_CASE("Input that is nested without end is refused") {
  for (const char* step : {"f(", "[", "(", "{", "a:", "a/", "[a|"}) {
    CHECK_THAT(refusal(text_with("p(" + repeated(step, 200'000))), Contains("more than 1000 deep"));
  }
  CHECK_THAT(refusal(R"({"a":)" + repeated("[", 200'000)), Contains("more than 1000 deep"));
}

TEST_CASE("More functors than a cell can name are refused") {
  std::string clauses;
  for (std::uint32_t i = kBuiltInFunctors; i <= kMaxFunctors; ++i) {
    clauses += "p(f" + std::to_string(i) + "(a)).\n";
  }
  CHECK(refusal(text_with(clauses)) == "65534:3: there are more than 65532 functors");
}
