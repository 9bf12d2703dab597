// The character tables are utf8proc's. ASCII never reaches them.
#include "runtime/base/unicode.hpp"

#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>

namespace ffddm {
namespace {

/// Marks are sorted in quadratic time, so a longer row of them is taken in parts (as in UAX #15).
constexpr std::size_t kMaxMarks = 30;
/// A character decomposes and folds to no more than this.
constexpr std::size_t kMaxExpansion = 8;

const utf8proc_uint8_t* bytes_of(std::string_view text) {
  return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

constexpr char ascii_lower(char letter) {
  return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}

/// These have no case, and one spelling each.
constexpr bool is_kana_or_han(char32_t code) {
  return (code >= 0x3041 && code <= 0x30FF) || (code >= 0x4E00 && code <= 0x9FFF);
}

bool is_bad_byte(char32_t code, std::size_t length) {
  return code == kReplacementCharacter && length == 1;
}

/// Whether a character with this first byte may be one that `joins_previous`. Those from U+0300
/// on may, except the Han characters from U+4000 to U+9FFF.
constexpr bool may_begin_mark(char byte) {
  const auto first = static_cast<unsigned char>(byte);
  return first >= 0xCC && (first < 0xE4 || first > 0xE9);
}

/// A combining mark, or a vowel or final jamo.
bool joins_previous(char32_t code) {
  const auto category = utf8proc_category(static_cast<utf8proc_int32_t>(code));
  return category == UTF8PROC_CATEGORY_MN || category == UTF8PROC_CATEGORY_MC ||
         (code >= 0x1161 && code <= 0x11C2 && code != 0x11A7);
}

/// The end of the marks that start at `offset`.
std::size_t skip_marks(std::string_view text, std::size_t offset) {
  for (std::size_t marks = 0; marks < kMaxMarks && offset < text.size(); ++marks) {
    std::size_t next = offset;
    if (!may_begin_mark(text[offset]) || !joins_previous(next_code_point(text, next))) {
      break;
    }
    offset = next;
  }
  return offset;
}

bool has_marks(std::string_view text) {
  for (std::size_t offset = 0; offset < text.size();) {
    if (!may_begin_mark(text[offset])) {
      ++offset;
    } else if (joins_previous(next_code_point(text, offset))) {
      return true;
    }
  }
  return false;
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

/// No space has more than three bytes.
bool may_end_in_space(std::string_view text) {
  std::size_t last = text.size() - 1;
  while (last > 0 && last + 3 > text.size() && is_continuation(text[last])) {
    --last;
  }
  return is_space(next_code_point(text, last));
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

std::string with_each_letter(std::string_view text, utf8proc_int32_t (*change)(utf8proc_int32_t)) {
  std::string changed;
  for (std::size_t offset = 0; offset < text.size();) {
    const auto code = static_cast<utf8proc_int32_t>(next_code_point(text, offset));
    append_code_point(changed, static_cast<char32_t>(change(code)));
  }
  return compose(changed);
}

}  // namespace

char32_t next_long_code_point(std::string_view text, std::size_t& offset) {
  const std::string_view rest(text.data() + offset, text.size() - offset);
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
  std::uint64_t bits = 0;
  for (; text.size() >= sizeof bits; text.remove_prefix(sizeof bits)) {
    std::uint64_t eight = 0;
    std::memcpy(&eight, text.data(), sizeof eight);
    bits |= eight;
  }
  for (const char byte : text) {
    bits |= static_cast<unsigned char>(byte);
  }
  return (bits & 0x8080'8080'8080'8080) == 0;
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
  std::string valid(text.substr(0, first_invalid_utf8(text)));
  for (std::size_t offset = valid.size(); offset < text.size();) {
    append_code_point(valid, next_code_point(text, offset));
  }
  return valid;
}

bool is_alphanumeric(char32_t code) {
  const auto category = utf8proc_category(static_cast<utf8proc_int32_t>(code));
  return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_NO;
}

std::string_view trim(std::string_view text) {
  std::size_t next = 0;
  if (text.empty() || (!is_space(next_code_point(text, next)) && !may_end_in_space(text))) {
    return text;
  }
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
  if (is_ascii(text)) {
    std::string folded(text);
    std::ranges::transform(text, folded.begin(), ascii_lower);
    return folded;
  }
  std::string folded;
  folded.reserve(text.size());
  for (std::size_t offset = 0; offset < text.size();) {
    const std::size_t start = offset;
    const char32_t code = next_code_point(text, offset);
    offset = skip_marks(text, offset);
    if (code < 0x80 && offset == start + 1) {
      folded += ascii_lower(text[start]);
    } else if (is_kana_or_han(code) && offset == start + 3) {
      folded += text.substr(start, 3);
    } else {
      folded += normalize(text.substr(start, offset - start), UTF8PROC_CASEFOLD);
    }
  }
  return folded;
}

std::string lower_case(std::string_view text) {
  return is_ascii(text) ? fold_case(text) : with_each_letter(text, utf8proc_tolower);
}

std::string upper_case(std::string_view text) { return with_each_letter(text, utf8proc_toupper); }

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
  if (is_ascii(text) || !has_marks(text)) {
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
