#include "tools/cli/ffddmc/suite.hpp"

#include <algorithm>
#include <optional>

#include "runtime/base/decode.hpp"
#include "runtime/base/diagnostic.hpp"
#include "runtime/base/unicode.hpp"
#include "tools/cli/ffddmc/profile.hpp"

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

Suite read_lines(const std::string& file, std::string_view encoding) {
  Suite suite;
  LineReader reader(file, encoding, &suite.warnings);
  suite.name = reader.name();
  for (std::string line; reader.next(line);) {
    const std::string_view text = trim(line);
    if (!text.empty() && !after(text, "#", "＃")) {
      suite.lines.push_back(read_line(text, reader.line_number()));
    }
  }
  return suite;
}

}  // namespace

Suite read_suite(const std::string& file, std::string_view encoding) {
  std::error_code ignored;
  Suite suite = std::filesystem::is_directory(file, ignored) ? read_profile(file, encoding)
                                                             : read_lines(file, encoding);
  if (suite.lines.empty()) {
    throw file_error(suite.name, "the suite has no sentences");
  }
  return suite;
}

}  // namespace ffddm
