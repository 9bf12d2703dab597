#include "runtime/morphology/affixes.hpp"

#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>

#include "ffddm/error.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/program/affix.hpp"

namespace ffddm {
namespace {

constexpr std::size_t kMaxSpellingsOfAffix = 10'000;

bool may_join_letter(char32_t code) {
  const auto category = utf8proc_category(static_cast<utf8proc_int32_t>(code));
  return category == UTF8PROC_CATEGORY_MN || category == UTF8PROC_CATEGORY_MC ||
         (code >= 0x1161 && code <= 0x11C2);  // Hangul's vowels and final consonants
}

/// The letter and then the mark, if it is composed of the two; else empty.
std::string apart_from_mark(char32_t letter, char32_t mark) {
  std::array<utf8proc_int32_t, 8> codes{};
  const utf8proc_ssize_t count =
      utf8proc_decompose_char(static_cast<utf8proc_int32_t>(letter), codes.data(), codes.size(),
                              UTF8PROC_DECOMPOSE, nullptr);
  std::string rest;
  bool has_mark = false;
  for (utf8proc_ssize_t i = 0; i < std::min(count, std::ssize(codes)); ++i) {
    if (i > 0 && static_cast<char32_t>(codes[i]) == mark) {
      has_mark = true;
    } else {
      append_code_point(rest, static_cast<char32_t>(codes[i]));
    }
  }
  if (!has_mark) {
    return {};
  }
  rest = compose(rest);
  append_code_point(rest, mark);
  return rest;
}

/// The text is not empty.
std::string_view letter_at(std::string_view text, Affix::End end) {
  std::size_t offset = 0;
  if (end == Affix::End::front) {
    next_code_point(text, offset);
    return text.substr(0, offset);
  }
  for (offset = text.size() - 1; offset > 0 && is_continuation(text[offset]);) {
    --offset;
  }
  return text.substr(offset);
}

const std::string* letter_of(std::uint32_t letter_class, const ClassLetters& known) {
  const auto found = std::ranges::find(known, letter_class, &ClassLetters::value_type::first);
  return found == known.end() ? nullptr : &found->second;
}

}  // namespace

Affix::Affix(const Program& program, SymbolId written, End end, Fold fold) : end_(end) {
  const auto name_of = [&](const LetterClass& each) { return program.name(each.name); };
  for (auto& [text, is_class] : read_affix(program.name(written))) {
    std::uint32_t row = kNoClass;
    std::size_t offset = 0;
    letter_count_ += is_class ? 1 : count_code_points(text);
    if (is_class) {
      const auto found = std::ranges::find(program.letter_classes, text, name_of);
      row = static_cast<std::uint32_t>(found - program.letter_classes.begin());
      text = program.name(found->letters);
    } else if (const char32_t first = next_code_point(text, offset); may_join_letter(first)) {
      mark_ = first;
    }
    parts_.push_back({fold != nullptr ? fold(text) : text, row});
  }
  if (end == End::back) {
    std::ranges::reverse(parts_);
  }
}

std::optional<std::string> Affix::strip(std::string_view text, ClassLetters& known) const {
  if (const std::optional<std::string_view> rest = strip_as_written(text, known)) {
    return std::string(*rest);
  }
  return mark_ != 0 ? strip_within_letter(text, known) : std::nullopt;
}

std::optional<std::string_view> Affix::strip_as_written(std::string_view text,
                                                        ClassLetters& known) const {
  for (const Part& part : parts_) {
    std::string_view wanted = part.letters;
    if (part.letter_class != kNoClass && !text.empty()) {
      const std::string_view letter = letter_at(text, end_);
      if (part.letters.find(letter) == std::string::npos) {
        return std::nullopt;
      }
      const std::string* const earlier = letter_of(part.letter_class, known);
      wanted = earlier != nullptr ? *earlier : known.emplace_back(part.letter_class, letter).second;
    }
    if (text.empty() || !(end_ == End::front ? text.starts_with(wanted) : text.ends_with(wanted))) {
      return std::nullopt;
    }
    text = text.substr(end_ == End::front ? wanted.size() : 0, text.size() - wanted.size());
  }
  return text;
}

std::optional<std::string> Affix::strip_within_letter(std::string_view text,
                                                      ClassLetters& known) const {
  for (std::size_t offset = 0; offset < text.size();) {
    const std::size_t start = offset;
    const std::string apart = apart_from_mark(next_code_point(text, offset), mark_);
    if (apart.empty()) {
      continue;
    }
    known.clear();
    const std::string opened = std::string(text).replace(start, offset - start, apart);
    if (const std::optional<std::string_view> rest = strip_as_written(opened, known)) {
      return compose(*rest);
    }
  }
  return std::nullopt;
}

void Affix::attach(std::string_view text, const ClassLetters& known,
                   std::vector<std::string>& out) const {
  std::string whole(text);
  for (auto part = parts_.rbegin(); part != parts_.rend(); ++part) {
    const std::string* const letters =
        part->letter_class == kNoClass ? &part->letters : letter_of(part->letter_class, known);
    if (letters != nullptr) {
      whole.insert(end_ == End::front ? 0 : whole.size(), *letters);
      continue;
    }
    for (std::string_view rest = part->letters; !rest.empty();) {
      ClassLetters more = known;
      rest.remove_prefix(
          more.emplace_back(part->letter_class, letter_at(rest, End::front)).second.size());
      attach(text, more, out);
    }
    return;
  }
  if (out.size() >= kMaxSpellingsOfAffix) {
    throw LimitError(fmt::format("the letter classes of a lexical rule give more than {} spellings",
                                 kMaxSpellingsOfAffix));
  }
  out.push_back(mark_ != 0 ? compose(whole) : std::move(whole));
}

}  // namespace ffddm
