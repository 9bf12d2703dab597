// Code points in UTF-8 text. Every function here accepts any bytes.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace ffddm {

inline constexpr char32_t kReplacementCharacter = 0xFFFD;

/// `next_code_point` for a byte that is not ASCII.
char32_t next_long_code_point(std::string_view text, std::size_t& offset);
/// The code point at `offset`, which must be inside `text` and is moved past it. A byte that is
/// not UTF-8 gives kReplacementCharacter.
inline char32_t next_code_point(std::string_view text, std::size_t& offset) {
  return (text[offset] & 0x80) == 0 ? static_cast<char32_t>(text[offset++])
                                    : next_long_code_point(text, offset);
}
void append_code_point(std::string& text, char32_t code);
std::size_t count_code_points(std::string_view text);

/// Whether the byte is the second or a later one of a code point.
constexpr bool is_continuation(char byte) { return (byte & 0xC0) == 0x80; }

bool is_ascii(std::string_view text);
/// The offset of the first byte that is not UTF-8, or npos.
std::size_t first_invalid_utf8(std::string_view text);
/// With kReplacementCharacter for each such byte.
std::string replace_invalid_utf8(std::string_view text);

/// Unicode's White_Space, which includes the no-break and ideographic spaces.
constexpr bool is_space(char32_t code) {
  if (code < 0x80) {
    return code == ' ' || (code >= '\t' && code <= '\r');
  }
  return code == 0x85 || code == 0xA0 || code == 0x1680 || (code >= 0x2000 && code <= 0x200A) ||
         code == 0x2028 || code == 0x2029 || code == 0x202F || code == 0x205F || code == 0x3000;
}

/// A letter, a digit or a combining mark, of any script.
bool is_alphanumeric(char32_t code);

/// Without the white space at either end.
std::string_view trim(std::string_view text);

/// The columns that the text takes in a terminal. Control characters take none.
std::size_t display_width(std::string_view text);

/// The same for texts that differ only in letter case or in canonical spelling (NFC).
std::string fold_case(std::string_view text);

/// Letter by letter. Unlike `fold_case`, it leaves a text that has no capitals as it is.
std::string lower_case(std::string_view text);
std::string upper_case(std::string_view text);
/// The text with its first letter in lower case; nothing unless that is a capital. For an `I` there
/// are two, the Turkish one first.
std::vector<std::string> without_capital(std::string_view text);

/// Joins combining marks and jamo to their base, as NFC does. Unlike NFC, it never replaces a
/// precomposed character, such as a CJK compatibility ideograph.
std::string compose(std::string_view text);

/// Safe for a terminal: controls and bad bytes become `\n`, `\x1B` or `\u202E`.
std::string printable(std::string_view text);

}  // namespace ffddm
