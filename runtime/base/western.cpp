// Each run of bytes outside ASCII is judged with its two neighbours, as Windows-1252 characters.
#include "runtime/base/western.hpp"

#include <algorithm>
#include <array>

#include "runtime/base/unicode.hpp"

namespace ffddm {
namespace {

using Text = std::u32string_view;

/// The bytes 80 to 9F. The others are as in Latin-1.
constexpr Text kWindowsRow = U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";

constexpr Text kRare = U"‚ƒ†‡ˆ‰‹˜›Ÿ¤¦¨¯¸ÿ";
constexpr Text kNeverBeforeLetter = U"±³¶¹¼¾¥¢";
constexpr Text kNeverInsideWord = U"¡¿£©®§«»°²½€•™„“”";
constexpr Text kAfterWord = U"\u00A0«»‘’“”…–—";

/// The words that have no ASCII letter.
constexpr std::array<Text, 19> kShortWords = {U"à",  U"á",  U"å",  U"è",  U"é",  U"í",  U"ó",
                                              U"ô",  U"ö",  U"ø",  U"çà", U"öö", U"þá", U"þó",
                                              U"þú", U"þý", U"áð", U"æ",  U"ú"};

/// French and Dutch, Spanish and Catalan, Portuguese, Italian, German and the Nordic languages,
/// Icelandic and Faroese, Finnish and Estonian.
constexpr std::array<Text, 7> kAlphabets = {
    U"àâæçéèêëîïôœùûüäöß", U"áéíóúüñàèòïç", U"áàâãçéêíóôõúü", U"àèéìíòóùú",
    U"äöüßåæøéèàóòô",      U"áéíóúýþðæöø",  U"äöõüåšžé"};

bool set_has(Text set, char32_t code) { return set.find(code) != Text::npos; }
bool is_high(char byte) { return (byte & 0x80) != 0; }

char32_t character(char byte) {
  const auto code = static_cast<unsigned char>(byte);
  return code >= 0x80 && code < 0xA0 ? kWindowsRow[code - 0x80] : code;
}

bool is_upper(char32_t code) {
  return (code >= 'A' && code <= 'Z') || (code >= U'À' && code <= U'Þ' && code != U'×') ||
         set_has(U"ŠŒŽ", code);
}

bool is_lower(char32_t code) {
  return (code >= 'a' && code <= 'z') || (code >= U'ß' && code <= U'ÿ' && code != U'÷') ||
         set_has(U"šœž", code);
}

bool is_letter(char32_t code) { return is_upper(code) || is_lower(code); }

/// Lower-case letters lie 0x20 above their capitals, and `šœž` 0x10.
char to_lower(char byte) {
  const char32_t code = character(byte);
  return static_cast<char>(byte + (is_upper(code) ? (code > 0xFF ? 0x10 : 0x20) : 0));
}

/// Whether a UTF-8 character starts at `offset`, other than by the chance of a letter before
/// punctuation, as in `groß“` or `été »`.
bool starts_utf8(std::string_view bytes, std::size_t offset) {
  std::size_t end = offset;
  next_code_point(bytes, end);
  const std::string_view rest = bytes.substr(offset + 1, end - offset - 1);
  const auto ends_word = [](char byte) { return set_has(kAfterWord, character(byte)); };
  return !rest.empty() &&
         !(set_has(U"ßÉÓàáéèìí", character(bytes[offset])) && std::ranges::all_of(rest, ends_word));
}

bool is_odd_between(char32_t before, char32_t code, char32_t after) {
  return set_has(kRare, code) || (is_lower(before) && is_upper(code)) ||
         (is_letter(after) && (set_has(kNeverBeforeLetter, code) ||
                               (is_letter(before) && set_has(kNeverInsideWord, code))));
}

bool is_odd_run(std::string_view bytes, std::size_t begin, std::size_t end) {
  const auto at = [&](std::size_t offset) {
    return offset < bytes.size() ? character(bytes[offset]) : U' ';
  };
  std::u32string letters;
  for (std::size_t offset = begin; offset < end; ++offset) {
    if (is_letter(at(offset))) {
      letters += character(to_lower(bytes[offset]));
    }
    if (letters.size() > 4 || is_odd_between(at(offset - 1), at(offset), at(offset + 1))) {
      return true;
    }
  }
  const bool in_word = is_letter(at(begin - 1)) || is_letter(at(end));
  return !letters.empty() && !in_word &&
         std::ranges::find(kShortWords, letters) == kShortWords.end();
}

}  // namespace

std::size_t WesternEvidence::weigh(std::string_view bytes) {
  std::size_t first_odd = std::string_view::npos;
  for (std::size_t offset = 0; offset < bytes.size(); ++offset) {
    const std::size_t begin = offset;
    for (; offset < bytes.size() && is_high(bytes[offset]); ++offset) {
      if (character(bytes[offset]) == kReplacementCharacter || starts_utf8(bytes, offset)) {
        impossible_ = true;
        return first_invalid_utf8(bytes);
      }
      if (is_letter(character(bytes[offset]))) {
        letters_.set(static_cast<unsigned char>(to_lower(bytes[offset])));
      }
    }
    if (offset > begin) {
      const bool odd = is_odd_run(bytes, begin, offset);
      ++(odd ? odd_ : likely_);
      first_odd = odd ? std::min(first_odd, begin) : first_odd;
    }
  }
  return first_odd;
}

WesternEvidence::Verdict WesternEvidence::verdict() const {
  if (impossible_ || odd_ * 8 > likely_) {
    return Verdict::other;
  }
  // Czech and Turkish read as words, but with a mixture of accents that no Western language has.
  const auto has_every_letter = [&](Text alphabet) {
    for (std::size_t byte = 0x80; byte < letters_.size(); ++byte) {
      if (letters_[byte] && !set_has(alphabet, character(static_cast<char>(byte)))) {
        return false;
      }
    }
    return true;
  };
  return odd_ == 0 && std::ranges::any_of(kAlphabets, has_every_letter) ? Verdict::western
                                                                        : Verdict::doubtful;
}

bool reads_as_dos(std::string_view bytes) {
  constexpr std::size_t kMostInRow = 2;
  std::size_t in_row = 0;
  return std::ranges::all_of(bytes, [&](char each) {
    const auto byte = static_cast<unsigned char>(each);
    in_row = byte < 0x80 ? 0 : in_row + 1;
    return in_row <= kMostInRow && (byte <= 0x9A || (byte >= 0xA0 && byte <= 0xA5) || byte == 0xE1);
  });
}

std::string windows_1252_to_utf8(std::string_view bytes) {
  std::string text;
  text.reserve(bytes.size());
  for (const char byte : bytes) {
    if (is_high(byte)) {
      append_code_point(text, character(byte));
    } else {
      text += byte;
    }
  }
  return text;
}

}  // namespace ffddm
