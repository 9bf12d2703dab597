#include "src/readers/nltk/literals.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cstdint>

#include "runtime/base/unicode.hpp"
#include "src/readers/nltk/grammar.hpp"

namespace ffddm::nltk {
namespace {

constexpr std::string_view kLetters = "\\'\"abfnrtv";
constexpr std::string_view kMeanings = "\\'\"\a\b\f\n\r\t\v";

/// `escape` begins after a backslash. Returns how much of it was used.
std::size_t append_escape(std::string& text, std::string_view escape, std::size_t offset) {
  const char letter = escape.front();
  if (const std::size_t simple = kLetters.find(letter); simple != std::string_view::npos) {
    text += kMeanings[simple];
    return 1;
  }
  if (letter == 'N') {
    throw Fault{offset, "the escape \\N{...} is not supported; write the character itself"};
  }
  const bool is_octal = letter >= '0' && letter <= '7';
  const std::size_t width = is_octal ? 3 : letter == 'x' ? 2 : letter == 'u' ? 4 : 8;
  if (!is_octal && letter != 'x' && letter != 'u' && letter != 'U') {
    text += '\\';
    return 0;
  }
  const std::string_view digits = escape.substr(is_octal ? 0 : 1, width);
  std::uint32_t code = 0;
  const char* end =
      std::from_chars(digits.data(), digits.data() + digits.size(), code, is_octal ? 8 : 16).ptr;
  if (!is_octal && static_cast<std::size_t>(end - digits.data()) != width) {
    throw Fault{offset, fmt::format("the escape \\{} needs {} hexadecimal digits", letter, width)};
  }
  if (code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) {
    throw Fault{offset, "this escape stands for no character"};
  }
  append_code_point(text, code);
  return end - escape.data();
}

}  // namespace

std::string read_string(std::string_view literal, std::size_t offset) {
  const std::size_t prefix = literal.find_first_of("'\"");
  const bool is_raw = literal.find_first_of("rR") < prefix;
  const std::size_t quotes =
      literal.size() >= prefix + 6 && literal[prefix + 1] == literal[prefix] ? 3 : 1;
  literal.remove_suffix(quotes);
  std::string text;
  for (std::size_t i = prefix + quotes; i < literal.size(); ++i) {
    if (literal[i] == '\\' && !is_raw) {
      i += append_escape(text, literal.substr(i + 1), offset + i);
    } else {
      text += literal[i];
    }
  }
  return text;
}

std::string read_integer(std::string_view literal) {
  const std::size_t first = literal.find_first_not_of("-0");
  if (first == std::string_view::npos) {
    return "0";
  }
  return (literal.starts_with('-') ? "-" : "") + std::string(literal.substr(first));
}

}  // namespace ffddm::nltk
