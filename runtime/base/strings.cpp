#include "runtime/base/strings.hpp"

#include "runtime/base/unicode.hpp"

namespace ffddm {
namespace {

/// What may follow a backslash in a string, and what each stands for.
constexpr std::string_view kEscapeLetters = "\"\\nrt";
constexpr std::string_view kEscapedCharacters = "\"\\\n\r\t";

}  // namespace

bool is_name_character(char32_t code) {
  constexpr std::u32string_view kReserved = U"()<>[]{}=;:\"?|";
  return code >= ' ' && !is_space(code) && kReserved.find(code) == std::u32string_view::npos;
}

bool is_plain_name(std::string_view text) {
  for (std::size_t offset = 0; offset < text.size();) {
    if (!is_name_character(next_code_point(text, offset))) {
      return false;
    }
  }
  return !text.empty();
}

std::string join(std::span<const std::string> items, std::string_view conjunction) {
  std::string text;
  for (std::size_t i = 0; i < items.size(); ++i) {
    text += i == 0 ? "" : i + 1 < items.size() ? ", " : ' ' + std::string(conjunction) + ' ';
    text += items[i];
  }
  return text;
}

std::string unquote(std::string_view quoted) {
  std::string text;
  for (std::size_t i = 1; i + 1 < quoted.size(); ++i) {
    const std::size_t escape =
        quoted[i] == '\\' ? kEscapeLetters.find(quoted[i + 1]) : std::string::npos;
    if (escape == std::string::npos) {
      text += quoted[i];
    } else {
      text += kEscapedCharacters[escape];
      ++i;
    }
  }
  return text;
}

std::vector<std::string_view> split_at(char separator, std::string_view text) {
  std::vector<std::string_view> parts;
  for (std::size_t start = 0; start <= text.size(); start += parts.back().size() + 1) {
    parts.push_back(text.substr(start, text.find(separator, start) - start));
  }
  return parts;
}

std::string as_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char byte : text) {
    if (const std::size_t escape = kEscapedCharacters.find(byte); escape != std::string::npos) {
      quoted.append({'\\', kEscapeLetters[escape]});
    } else {
      quoted += byte;
    }
  }
  return quoted + '"';
}

std::string normalize_spaces(std::string_view word) {
  word = trim(word);
  std::string tokens;
  for (std::size_t offset = 0; offset < word.size();) {
    const char32_t code = next_code_point(word, offset);
    if (!is_space(code)) {
      append_code_point(tokens, code);
    } else if (tokens.back() != ' ') {
      tokens += ' ';
    }
  }
  return tokens;
}

}  // namespace ffddm
