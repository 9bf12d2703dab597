// Code points, close names and the form of messages.
#include <algorithm>
#include <random>

#include "runtime/base/diagnostic.hpp"
#include "runtime/base/suggest.hpp"
#include "runtime/base/unicode.hpp"
#include "tests/drivers/catch.hpp"

namespace ffddm {
namespace {

using Strings = std::vector<std::string>;

TEST_CASE("overlong forms, surrogates and cut characters are not UTF-8") {
  for (const char* bad : {"\xC0\x80", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xE3\x81", "\x80"}) {
    CHECK(first_invalid_utf8(std::string("é") + bad) == 2);
  }
  CHECK(first_invalid_utf8("a\uFFFD𠮷") == std::string_view::npos);
}

TEST_CASE("composing joins marks and jamo, and leaves precomposed characters alone") {
  CHECK(compose("e\u0301 か\u3099 \u1112\u1161\u11AB") == "é が 한");
  CHECK(compose("e\u0302\u0323") == "\u1EC7");
  const std::string precomposed = "\uFA19 \uFA19\uFE00 \u212B \u095B\u093E \xFF\u0301";
  CHECK(compose(precomposed) == precomposed);
}

TEST_CASE("wide characters take two columns and marks none") {
  CHECK(display_width("a歩x\u0301") == 4);
}

TEST_CASE("controls and bad bytes are made visible") {
  CHECK(printable("歩\x1B[0m\n\xFF\u0085\\") == "歩\\x1B[0m\\n\\xFF\\u0085\\");
}

TEST_CASE("trimming removes any white space") {
  CHECK(trim("\u3000 a b\u00A0") == "a b");
  CHECK(trim("  ").empty());
  CHECK(trim("猫\u3000") == "猫");
  CHECK(trim("a\u0085") == "a");
  CHECK(trim("a \x80\x80\x80") == "a \x80\x80\x80");
}

TEST_CASE("close names come best first, whatever the order of the candidates") {
  CHECK(close_names("agr", Strings{"bgr", "arg", "AGR", "agr", "arg", "num"}) ==
        Strings{"AGR", "arg", "bgr"});
  CHECK(close_names("歩ぐ", Strings{"走る", "歩く"}) == Strings{"歩く"});
  CHECK(close_names("x", Strings{"y", "X"}) == Strings{"X"});
}

/// The whole table of the optimal string alignment distance.
std::size_t typos(const std::string& a, const std::string& b) {
  std::vector table(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      std::size_t& cell = table[i][j];
      cell = i == 0 || j == 0 ? i + j
                              : std::min({table[i - 1][j] + 1, table[i][j - 1] + 1,
                                          table[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        cell = std::min(cell, table[i - 2][j - 2] + 1);
      }
    }
  }
  return table.back().back();
}

TEST_CASE("the shortcuts lose no close name") {
  std::mt19937 random(1);
  const auto name = [&] {
    std::string made(1 + random() % 11, ' ');
    std::ranges::generate(made, [&] { return "aabc"[random() % 4]; });
    return made;
  };
  for (int round = 0; round < 300; ++round) {
    const std::string typed = name();
    const std::size_t allowed = (typed.size() + 3) / 4;
    Strings candidates(60);
    std::ranges::generate(candidates, name);
    Strings expected = candidates;
    std::erase_if(expected, [&](const std::string& other) {
      const std::size_t count = typos(typed, other);
      return count == 0 || count > allowed || count == std::max(typed.size(), other.size());
    });
    std::ranges::sort(expected, {}, [&](const std::string& other) {
      return std::tuple(typos(typed, other), other[0] != typed[0], other);
    });
    expected.erase(std::unique(expected.begin(), expected.end()), expected.end());
    expected.resize(std::min<std::size_t>(expected.size(), 3));
    REQUIRE(close_names(typed, candidates) == expected);
  }
}

TEST_CASE("the caret stands under its character after tabs and wide characters") {
  const SourceFile file("g", "first\n\t歩く x\nlast");
  Diagnostic diagnostic = file.at(file.text().find('x'), "bad");
  diagnostic.notes.push_back(file.at(1000, "end", Diagnostic::Severity::note));
  CHECK(to_string(diagnostic) ==
        "g:2:5: error: bad\n"
        "      歩く x\n"
        "           ^\n"
        "g:3:5: note: end\n"
        "  last\n"
        "      ^");
  CHECK(to_string(diagnostic, true).find("\x1B[") != std::string::npos);
}

TEST_CASE("a very long line is kept and shown only around the place") {
  std::string line;
  for (int count = 0; count < 50'000; ++count) {
    line += "é";
  }
  const Diagnostic diagnostic = SourceFile("g", "\n" + line + "X" + line).at(100'001, "bad");
  CHECK(diagnostic.source_line.size() < 1000);
  CHECK(to_string(diagnostic) == "g:2:50001: error: bad\n  ..." + line.substr(0, 120) + "X" +
                                     line.substr(0, 118) + "...\n" + std::string(65, ' ') + "^");
}

TEST_CASE("an InputError tells all its diagnostics") {
  const InputError error({{.file = "a", .message = "one"}, {.message = "two\x1B"}});
  CHECK(std::string(error.what()) == "a: error: one\nerror: two\\x1B");
}

}  // namespace
}  // namespace ffddm
