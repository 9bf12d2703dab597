// The character tables are utf8proc's. ASCII never reaches them.
#include "runtime/base/unicode.hpp"

#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdint>

namespace ffddm {
namespace {

/// Marks are sorted in quadratic time, so a longer row of them is taken in parts (as in UAX #15).
constexpr std::size_t kMaxMarks = 30;
/// A character decomposes and folds to no more than this.
constexpr std::size_t kMaxExpansion = 8;

const utf8proc_uint8_t* bytes_of(std::string_view text) {
  return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

bool is_bad_byte(char32_t code, std::size_t length) {
  return code == kReplacementCharacter && length == 1;
}

/// A combining mark, or a vowel or final jamo.
bool joins_previous(char32_t code) {
  if (code < 0x300) {
    return false;
  }
  const auto category = utf8proc_category(static_cast<utf8proc_int32_t>(code));
  return category == UTF8PROC_CATEGORY_MN || category == UTF8PROC_CATEGORY_MC ||
         (code >= 0x1161 && code <= 0x11C2 && code != 0x11A7);
}

/// The end of the marks that start at `offset`.
std::size_t skip_marks(std::string_view text, std::size_t offset) {
  for (std::size_t marks = 0; marks < kMaxMarks && offset < text.size(); ++marks) {
    std::size_t next = offset;
    if ((text[offset] & 0x80) == 0 || !joins_previous(next_code_point(text, next))) {
      break;
    }
    offset = next;
  }
  return offset;
}

/// The NFC form of one character with its marks; the same bytes if they are not UTF-8.
std::string normalize(std::string_view cluster, int extra_options = 0) {
  const auto options =
      static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE | extra_options);
  std::array<utf8proc_int32_t, (kMaxMarks + 1) * kMaxExpansion> codes;
  const auto room = static_cast<utf8proc_ssize_t>(codes.size()) - 1;
  const auto count =
      utf8proc_decompose(bytes_of(cluster), std::ssize(cluster), codes.data(), room, options);
  if (count < 0 || count > room) {
    return std::string(cluster);
  }
  const auto length = utf8proc_reencode(codes.data(), count, options);
  return {reinterpret_cast<const char*>(codes.data()), static_cast<std::size_t>(length)};
}

/// Controls, line separators, and the characters that reorder the text after them.
bool disturbs_terminal(char32_t code) {
  return code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
         (code >= 0x2066 && code <= 0x2069);
}

std::string escape(char32_t code) {
  switch (code) {
    case '\t':
      return "\\t";
    case '\n':
      return "\\n";
    case '\r':
      return "\\r";
    default:
      const auto number = static_cast<std::uint32_t>(code);
      return code < 0x80 ? fmt::format("\\x{:02X}", number) : fmt::format("\\u{:04X}", number);
  }
}

}  // namespace

char32_t next_code_point(std::string_view text, std::size_t& offset) {
  if ((text[offset] & 0x80) == 0) {
    return static_cast<char32_t>(text[offset++]);
  }
  const std::string_view rest = text.substr(offset);
  utf8proc_int32_t code = 0;
  const auto length = utf8proc_iterate(bytes_of(rest), std::ssize(rest), &code);
  offset += length > 0 ? static_cast<std::size_t>(length) : 1;
  return length > 0 ? static_cast<char32_t>(code) : kReplacementCharacter;
}

void append_code_point(std::string& text, char32_t code) {
  if (code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) {
    code = kReplacementCharacter;
  }
  std::array<utf8proc_uint8_t, 4> bytes{};
  const auto length = utf8proc_encode_char(static_cast<utf8proc_int32_t>(code), bytes.data());
  text.append(reinterpret_cast<const char*>(bytes.data()), static_cast<std::size_t>(length));
}

std::size_t count_code_points(std::string_view text) {
  std::size_t count = 0;
  for (std::size_t offset = 0; offset < text.size(); ++count) {
    next_code_point(text, offset);
  }
  return count;
}

bool is_ascii(std::string_view text) {
  int bits = 0;
  for (const char byte : text) {
    bits |= byte;
  }
  return (bits & 0x80) == 0;
}

std::size_t first_invalid_utf8(std::string_view text) {
  if (is_ascii(text)) {
    return std::string_view::npos;
  }
  for (std::size_t offset = 0; offset < text.size();) {
    const std::size_t start = offset;
    const char32_t code = next_code_point(text, offset);
    if (is_bad_byte(code, offset - start)) {
      return start;
    }
  }
  return std::string_view::npos;
}

std::string replace_invalid_utf8(std::string_view text) {
  std::string valid;
  for (std::size_t offset = 0; offset < text.size();) {
    append_code_point(valid, next_code_point(text, offset));
  }
  return valid;
}

bool is_alphanumeric(char32_t code) {
  const auto category = utf8proc_category(static_cast<utf8proc_int32_t>(code));
  return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_NO;
}

std::string_view trim(std::string_view text) {
  std::size_t first = text.size();
  std::size_t last = text.size();
  for (std::size_t offset = 0; offset < text.size();) {
    const std::size_t start = offset;
    if (!is_space(next_code_point(text, offset))) {
      first = std::min(first, start);
      last = offset;
    }
  }
  return text.substr(first, last - first);
}

std::size_t display_width(std::string_view text) {
  std::size_t width = 0;
  for (std::size_t offset = 0; offset < text.size();) {
    const auto code = static_cast<utf8proc_int32_t>(next_code_point(text, offset));
    width += static_cast<std::size_t>(utf8proc_charwidth(code));
  }
  return width;
}

std::string fold_case(std::string_view text) {
  std::string folded;
  folded.reserve(text.size());
  for (std::size_t offset = 0; offset < text.size();) {
    const std::size_t start = offset;
    const char32_t code = next_code_point(text, offset);
    offset = skip_marks(text, offset);
    if (code < 0x80 && offset == start + 1) {
      folded += static_cast<char>(code >= 'A' && code <= 'Z' ? code - 'A' + 'a' : code);
    } else {
      folded += normalize(text.substr(start, offset - start), UTF8PROC_CASEFOLD);
    }
  }
  return folded;
}

std::vector<std::string> without_capital(std::string_view text) {
  std::size_t rest = 0;
  const auto first = static_cast<utf8proc_int32_t>(text.empty() ? 0 : next_code_point(text, rest));
  std::vector<std::string> spellings;
  if (first == 'I') {
    spellings.emplace_back("ı").append(text.substr(rest));
  }
  if (const utf8proc_int32_t lower = utf8proc_tolower(first); lower != first) {
    append_code_point(spellings.emplace_back(), static_cast<char32_t>(lower));
    spellings.back().append(text.substr(rest));
  }
  return spellings;
}

std::string compose(std::string_view text) {
  if (is_ascii(text)) {
    return std::string(text);
  }
  std::string composed;
  composed.reserve(text.size());
  std::size_t copied = 0;
  for (std::size_t offset = 0; offset < text.size();) {
    std::size_t start = offset;
    next_code_point(text, offset);
    const std::size_t marks = offset;
    offset = skip_marks(text, marks);
    if (offset == marks) {
      continue;
    }
    const std::string_view base = text.substr(start, marks - start);
    if (normalize(base) != base) {
      start = marks;
    }
    composed += text.substr(copied, start - copied);
    composed += normalize(text.substr(start, offset - start));
    copied = offset;
  }
  composed += text.substr(copied);
  return composed;
}

std::string printable(std::string_view text) {
  std::string shown;
  shown.reserve(text.size());
  for (std::size_t offset = 0; offset < text.size();) {
    const std::size_t start = offset;
    const char32_t code = next_code_point(text, offset);
    if (is_bad_byte(code, offset - start)) {
      shown += fmt::format("\\x{:02X}", static_cast<unsigned char>(text[start]));
    } else if (disturbs_terminal(code)) {
      shown += escape(code);
    } else {
      shown += text.substr(start, offset - start);
    }
  }
  return shown;
}

}  // namespace ffddm
