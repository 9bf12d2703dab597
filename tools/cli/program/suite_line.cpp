#include "tools/cli/program/suite_line.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "runtime/base/unicode.hpp"
#include "tools/cli/program/remarks.hpp"

namespace ffddm {
namespace {

constexpr std::string_view kDigits = "0123456789";

/// What follows a mark at the start of `text`. Japanese and Chinese keyboards type it full-width.
std::optional<std::string_view> after(std::string_view text, std::string_view mark,
                                      std::string_view full_width) {
  for (const std::string_view spelling : {mark, full_width}) {
    if (text.starts_with(spelling)) {
      return text.substr(spelling.size());
    }
  }
  return std::nullopt;
}

/// What may be a count at the start of `text`.
std::string_view leading_count(std::string_view text) {
  for (const std::string_view word : {"inf", "?"}) {
    if (text.starts_with(word)) {
      return word;
    }
  }
  return text.substr(0, text.find_first_not_of(kDigits));
}

/// `12:30 is too late` has no count.
bool starts_with_time(std::string_view text) {
  const std::size_t colon = text.find_first_not_of(kDigits);
  return colon != std::string_view::npos && text[colon] == ':' &&
         text.find_first_of(kDigits, colon) == colon + 1;
}

SuiteLine read_line(std::string_view text, std::uint64_t number) {
  if (const auto sentence = after(text, "*", "＊")) {
    return {number, std::string(trim(*sentence)), "0"};
  }
  std::string_view count = leading_count(text);
  const auto sentence = after(trim(text.substr(count.size())), ":", "：");
  if (count.empty() || !sentence || starts_with_time(text)) {
    return {number, std::string(text), ""};
  }
  count.remove_prefix(std::min(count.find_first_not_of('0'), count.size() - 1));
  return {number, std::string(trim(*sentence)), std::string(count)};
}

}  // namespace

std::optional<SuiteLine> read_suite_line(std::string_view text, std::uint64_t number) {
  text = trim(text);
  return text.empty() || after(text, "#", "＃") ? std::nullopt
                                                : std::optional(read_line(text, number));
}

bool matches(const SuiteLine& line, const Parse& parse) {
  return line.count.empty() ? parse.status() == Status::parsed : parse.count() == line.count;
}

Lines describe_mismatch(Line lead, const SuiteLine& line, const Parse& parse) {
  Lines lines = {std::move(lead)};
  lines[0].add(fmt::format(
      "expected {}, found {}: ", line.count.empty() ? "at least 1" : line.count, parse.count()));
  lines[0].add(line.sentence, Ink::word);
  if (parse.status() == Status::limit) {
    lines.emplace_back("  limit reached: " + parse.limit());
  } else if (parse.count() == "inf") {
    lines.emplace_back("  " + describe_cycle(parse));
  } else {
    for (const UnknownWord& unknown : parse.unknown_words()) {
      lines.emplace_back("  " + describe(unknown));
    }
    for (const UnknownWord& guessed : parse.guessed_words()) {
      lines.emplace_back("  " + describe_guess(guessed));
    }
  }
  return lines;
}

}  // namespace ffddm
