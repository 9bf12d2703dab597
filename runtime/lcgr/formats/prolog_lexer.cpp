#include "runtime/lcgr/formats/prolog_lexer.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <charconv>
#include <cstdint>

#include "runtime/base/unicode.hpp"

namespace ffddm {
namespace {

bool is_among(char c, std::string_view set) { return set.find(c) != std::string_view::npos; }
bool is_lower(char c) { return c >= 'a' && c <= 'z'; }
bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool starts_variable(char c) { return (c >= 'A' && c <= 'Z') || c == '_'; }
bool is_ascii_word(char c) { return is_lower(c) || starts_variable(c) || is_digit(c); }
bool is_layout(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

utf8proc_category_t next_category(std::string_view text, std::size_t& at) {
  return utf8proc_category(static_cast<utf8proc_int32_t>(next_code_point(text, at)));
}

/// How many bytes at the start of the text are letters, marks, digits or `_`, in any script.
std::size_t word_length(std::string_view text) {
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t length = at;
    if (is_ascii_word(text[at])) {
      ++at;
    } else if (const auto category = next_category(text, at);
               category < UTF8PROC_CATEGORY_LU || category > UTF8PROC_CATEGORY_NL) {
      return length;
    }
  }
  return text.size();
}

bool is_capitalised(std::string_view word) {
  std::size_t at = 0;
  return next_category(word, at) == UTF8PROC_CATEGORY_LU;
}

}  // namespace

bool is_prolog_symbol(char c) { return is_among(c, "+-*/\\^<>=~:.?@#&$"); }

bool is_plain_prolog_name(std::string_view name) {
  return !name.empty() && is_lower(name[0]) && std::ranges::all_of(name, is_ascii_word);
}

Offset skip_prolog_layout(std::string_view text, Offset at) {
  while (at < text.size()) {
    if (is_layout(text[at])) {
      ++at;
    } else if (text[at] == '%') {
      at = std::min(text.find_first_of("\r\n", at), text.size());
    } else if (text.substr(at, 2) == "/*" && text.find("*/", at + 2) != std::string_view::npos) {
      at = text.find("*/", at + 2) + 2;
    } else {
      break;
    }
  }
  return at;
}

PrologToken PrologLexer::next() {
  at_ = skip_prolog_layout(text_, at_);
  PrologToken token;
  token.offset = at_;
  if (at_ < text_.size()) {
    token.kind = read_token(token.text);
    token.opens_arguments = peek() == '(';
    token.opens_record =
        peek() == '{' && (token.kind == PrologToken::Kind::quoted_name ||
                          token.kind == PrologToken::Kind::variable ||
                          (token.kind == PrologToken::Kind::name && word_length(token.text) > 0));
  }
  return token;
}

PrologToken::Kind PrologLexer::read_token(std::string& out) {
  const char c = peek();
  if (c == '\'') {
    read_quoted(out);
    return PrologToken::Kind::quoted_name;
  }
  if (is_among(c, "(),|[]{};!")) {
    out = text_[at_++];
    return c == ';' || c == '!' ? PrologToken::Kind::name : PrologToken::Kind::punctuation;
  }
  if (c == '/' && peek(1) == '*') {
    throw Misread(at_, "this comment is never closed");
  }
  if (is_prolog_symbol(c)) {
    out = read_while(is_prolog_symbol);
    const bool ends = at_ == text_.size() || is_layout(peek()) || peek() == '%';
    return out == "." && ends ? PrologToken::Kind::full_stop : PrologToken::Kind::name;
  }
  const std::string_view word = text_.substr(at_, word_length(text_.substr(at_)));
  if (word.empty()) {
    throw Misread(at_, "unexpected character; an atom that has it goes in 'single quotes'");
  }
  if (is_digit(c) && !std::ranges::all_of(word, is_digit)) {
    const bool is_after_hyphen = at_ > 0 && text_[at_ - 1] == '-';
    throw Misread(at_, is_after_hyphen
                           ? "a name with a hyphen goes in 'single quotes', all of it"
                           : "an atom that starts with a digit goes in 'single quotes'");
  }
  out = word;
  at_ += word.size();
  if (is_digit(c)) {
    return PrologToken::Kind::integer;
  }
  return c == '_' || is_capitalised(word) ? PrologToken::Kind::variable : PrologToken::Kind::name;
}

std::string_view PrologLexer::read_while(bool (*belongs)(char)) {
  const Offset start = at_;
  while (belongs(peek())) {
    ++at_;
  }
  return text_.substr(start, at_ - start);
}

void PrologLexer::read_quoted(std::string& out) {
  const Offset start = at_++;
  while (at_ < text_.size() && peek() != '\n') {
    if (peek() == '\\') {
      read_escape(out);
    } else if (peek() != '\'') {
      out += text_[at_++];
    } else if (peek(1) == '\'') {
      out += '\'';
      at_ += 2;
    } else {
      ++at_;
      return;
    }
  }
  throw Misread(start, "this quote is never closed");
}

void PrologLexer::read_escape(std::string& out) {
  constexpr std::string_view kLetters = "abfnrtves\\'\"`";
  constexpr std::string_view kMeanings = "\a\b\f\n\r\t\v\x1b \\'\"`";
  const Offset escape = at_++;
  const char c = peek();
  if (is_digit(c)) {
    read_code_point(escape, 8, 0, out);
    return;
  }
  ++at_;
  if (is_among(c, kLetters)) {
    out += kMeanings[kLetters.find(c)];
  } else if (c == 'x') {
    read_code_point(escape, 16, 0, out);
  } else if (c == 'u' || c == 'U') {
    read_code_point(escape, 16, c == 'u' ? 4 : 8, out);
  } else if (c != '\n') {
    throw Misread(escape, R"(unknown escape; a backslash is written \\)");
  }
}

// With 0 digits the number is of any length, and ends with a backslash.
void PrologLexer::read_code_point(Offset escape, int base, std::size_t digits, std::string& out) {
  const std::string_view rest = text_.substr(at_, digits == 0 ? std::string_view::npos : digits);
  std::uint32_t code = 0;
  const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), code, base);
  const auto length = static_cast<std::size_t>(end - rest.data());
  at_ += length;
  const bool is_closed = digits == 0 ? peek() == '\\' : length == digits;
  const auto character = static_cast<utf8proc_int32_t>(code);
  if (error != std::errc() || !is_closed || !utf8proc_codepoint_valid(character)) {
    throw Misread(escape, R"(this escape is no character; one looks like \x301\)");
  }
  at_ += digits == 0 ? 1 : 0;
  append_code_point(out, code);
}

}  // namespace ffddm
