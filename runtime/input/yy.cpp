// DELPH-IN's YY tokens (the page PetInput of its documentation).
//
//   (id, start, end, [<from:to>,] path..., "form" ["surface"], ipos, "rule"... [, "tag" p ...])
#include <algorithm>
#include <charconv>
#include <utility>

#include "runtime/input/formats.hpp"
#include "runtime/program/weight.hpp"

namespace ffddm {
namespace {

class YyLine {
 public:
  explicit YyLine(std::string_view line) : line_(line) {}

  std::vector<Token> read() && {
    std::vector<Token> tokens;
    while (peek() != '\0' || at_ < line_.size()) {
      tokens.push_back(read_token());
    }
    return tokens;
  }

 private:
  /// After any blanks; NUL at the end.
  char peek() {
    at_ = std::min(line_.find_first_not_of(" \t", at_), line_.size());
    return at_ < line_.size() ? line_[at_] : '\0';
  }

  bool accept(char sign) {
    const bool is_next = peek() == sign;
    at_ += is_next ? 1 : 0;
    return is_next;
  }

  void expect(char sign, std::string_view what) {
    if (!accept(sign)) {
      throw BadLine(at_, std::string("expected '") + sign + "' " + std::string(what));
    }
  }

  template <typename Number>
  Number read_number(std::string_view what) {
    peek();
    Number number{};
    const auto [end, error] =
        std::from_chars(line_.data() + at_, line_.data() + line_.size(), number);
    if (error != std::errc()) {
      throw BadLine(at_, "expected " + std::string(what));
    }
    at_ = static_cast<std::size_t>(end - line_.data());
    return number;
  }

  std::string read_string(std::string_view what) {
    expect('"', "to begin " + std::string(what));
    const std::size_t opening = at_ - 1;
    std::string text;
    for (; at_ < line_.size() && line_[at_] != '"'; ++at_) {
      at_ += line_[at_] == '\\' && at_ + 1 < line_.size() ? 1 : 0;
      text += line_[at_];
    }
    if (at_++ == line_.size()) {
      throw BadLine(opening, "this string is never closed");
    }
    return text;
  }

  double read_probability() {
    peek();
    const std::size_t end = std::min(line_.find_first_not_of("0123456789.eE+-", at_), line_.size());
    if (line_.substr(at_, end - at_).find_first_of("0123456789") == std::string_view::npos) {
      throw BadLine(at_, "expected the tag's probability");
    }
    const double probability = read_real(line_.substr(at_, end - at_)).value_or(1);
    at_ = end;
    return probability;
  }

  Token read_token() {
    expect('(', "to begin a token");
    const std::size_t opening = at_ - 1;
    Token token;
    read_number<long>("the token's number");
    expect(',', "after the token's number");
    token.start = read_number<std::size_t>("the point where the token starts");
    expect(',', "after the start");
    token.end = read_number<std::size_t>("the point where the token ends");
    expect(',', "after the end");
    if (token.end <= token.start) {
      throw BadLine(opening, "this token does not end after it starts");
    }
    read_characters_and_paths(token);
    read_forms_and_tags(token);
    expect(')', "to end the token");
    return token;
  }

  /// A position below 0 is not known.
  void read_characters_and_paths(Token& token) {
    if (accept('<')) {
      const long from = read_number<long>("the first character's position");
      expect(':', "between the two positions");
      const long to = read_number<long>("the last character's position");
      if (from >= 0 && to >= 0) {
        token.from = static_cast<std::size_t>(from);
        token.to = static_cast<std::size_t>(to);
      }
      expect('>', "after the positions");
      expect(',', "after the positions");
    }
    do {
      read_number<long>("the number of a path");
    } while (!accept(','));
  }

  // Where rules are named the form is a stem, and the word itself is the surface.
  void read_forms_and_tags(Token& token) {
    token.form = read_string("the token's form");
    const std::string surface = peek() == '"' ? read_string("the surface form") : token.form;
    expect(',', "after the form");
    read_number<long>("the position of the inflection");
    expect(',', "after the position of the inflection");
    Analysis common{token.form};
    do {
      if (std::string rule = read_string("\"null\" or a rule's name"); rule != "null") {
        common.tags.push_back(std::move(rule));
        token.form = surface;
      }
    } while (peek() == '"');
    for (const bool has_tags = accept(','); has_tags && peek() == '"';) {
      std::vector<std::string>& tags = token.analyses.emplace_back(common).tags;
      tags.insert(tags.begin(), read_string("a tag"));
      token.probabilities.push_back(read_probability());
    }
    if (token.analyses.empty() && !common.tags.empty()) {
      token.analyses.push_back(std::move(common));
    }
  }

  std::string_view line_;
  std::size_t at_ = 0;
};

}  // namespace

std::vector<Token> read_yy_line(std::string_view line) { return YyLine(line).read(); }

}  // namespace ffddm
