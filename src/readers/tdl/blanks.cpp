#include "src/readers/tdl/blanks.hpp"

#include <algorithm>

#include "runtime/base/unicode.hpp"

namespace ffddm::tdl {
namespace {

/// Block comments nest. npos if this one is never closed.
std::size_t end_of_comment(std::string_view text, std::size_t offset) {
  for (std::size_t depth = 0; offset < text.size();) {
    const std::string_view mark = text.substr(offset, 2);
    offset += mark == "#|" || mark == "|#" ? 2 : 1;
    depth += mark == "#|" ? 1 : 0;
    if (mark == "|#" && --depth == 0) {
      return offset;
    }
  }
  return std::string_view::npos;
}

}  // namespace

std::size_t skip_blanks(const syntax::Source& source, std::size_t offset, syntax::Report& report) {
  const std::string_view text = source.file.text();
  while (offset < text.size()) {
    std::size_t next = offset;
    if (text[offset] == ';') {
      next = text.find('\n', offset);
    } else if (text[offset] == '#' && text.substr(offset, 2) == "#|") {
      next = end_of_comment(text, offset);
      if (next == std::string_view::npos) {
        report.error(source.at(offset), "this comment is never closed: '|#' is missing");
      }
    } else if (!is_space(next_code_point(text, next))) {
      break;
    }
    offset = std::min(next, text.size());
  }
  return offset;
}

std::size_t skip_past(std::string_view mark, std::string_view text, std::size_t offset) {
  for (std::size_t at = offset; (at = text.find(mark, at)) != std::string_view::npos; ++at) {
    std::size_t first_backslash = at;
    while (first_backslash > offset && text[first_backslash - 1] == '\\') {
      --first_backslash;
    }
    if ((at - first_backslash) % 2 == 0) {
      return at + mark.size();
    }
  }
  return std::string_view::npos;
}

std::size_t end_of_name(std::string_view text, std::size_t offset) {
  constexpr std::string_view kPunctuation = "!\"#$%&'(),./:;<=>[]^|";
  offset += text.substr(offset).starts_with('#') ? 1 : 0;
  for (std::size_t next = offset; offset < text.size(); offset = next) {
    const char32_t code = next_code_point(text, next);
    const bool is_letter = (code | ' ') >= 'a' && (code | ' ') <= 'z';
    if (!is_letter &&
        (is_space(code) || kPunctuation.find(text[offset]) != std::string_view::npos)) {
      break;
    }
  }
  return offset;
}

}  // namespace ffddm::tdl
