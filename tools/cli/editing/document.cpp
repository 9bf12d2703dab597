#include "tools/cli/editing/document.hpp"

#include <algorithm>

#include "runtime/base/decode.hpp"
#include "runtime/base/files.hpp"
#include "runtime/base/strings.hpp"
#include "runtime/base/unicode.hpp"
#include "src/readers/patr/files.hpp"
#include "src/readers/tdl/blanks.hpp"
#include "src/readers/tdl/reader.hpp"
#include "tools/cli/editing/reading.hpp"

namespace ffddm::editing {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;
constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

std::size_t units_of(char32_t code) { return code > 0xFFFF ? 2 : 1; }

/// The end of the line at `start`, and the start of the next one or kNowhere.
std::pair<std::size_t, std::size_t> end_of_line(std::string_view text, std::size_t start) {
  std::size_t end = start;
  while (end < text.size() && text[end] != '\n' && text[end] != '\r') {
    ++end;
  }
  return {end, end == text.size() ? kNowhere : end + (text.substr(end, 2) == "\r\n" ? 2 : 1)};
}

/// A line, or the beginning of one, as the compiler sees it.
std::string as_compiled(std::string_view line) {
  line.remove_prefix(line.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0);
  return is_ascii(line) ? std::string(line) : compose(line);
}

/// What an editor would show of a file.
std::string as_shown(const Path& file, const std::string& bytes) {
  if (first_invalid_utf8(bytes) == kNowhere && bytes.find('\0') == kNowhere) {
    return bytes;
  }
  try {
    std::vector<Diagnostic> ignored;
    return patr::Files::takes(file) ? patr::decode(bytes, {}, ignored)
                                    : decode_text(bytes, {}, tdl::declared_encoding(bytes));
  } catch (const InputError&) {
    return replace_invalid_utf8(bytes);
  }
}

}  // namespace

Language language_of(const Path& file) {
  const std::string extension = extension_of(file);
  for (const char* other : {".cfg", ".fcfg", ".pcfg", ".grm", ".lex", ".lcgr", ".pl", ".json"}) {
    if (extension == other) {
      return Language::other;
    }
  }
  return extension == ".tdl" || extension == ".mtr" || extension == ".vpm" ? Language::tdl
         : extension == ".suite"                                           ? Language::suite
                                                                           : Language::ffddm;
}

std::size_t offset_in(std::string_view written, Position position) {
  std::size_t offset = 0;
  for (std::size_t line = 0; line < position.line; ++line) {
    offset = end_of_line(written, offset).second;
    if (offset == kNowhere) {
      return written.size();
    }
  }
  const std::size_t end = end_of_line(written, offset).first;
  for (std::size_t units = 0; units < position.character && offset < end;) {
    units += units_of(next_code_point(written, offset));
  }
  return offset;
}

const Document::Lines& Document::lines() const {
  std::call_once(has_lines_, [&] {
    lines_.written = as_shown(path_, bytes_);
    const std::string_view written = lines_.written;
    for (std::size_t start = 0; start != kNowhere;) {
      const auto [end, next] = end_of_line(written, start);
      lines_.written_starts.push_back(start);
      lines_.starts.push_back(lines_.text.size());
      lines_.text += as_compiled(written.substr(start, end - start));
      lines_.text += next == kNowhere ? "" : "\n";
      start = next;
    }
  });
  return lines_;
}

Span Document::line(std::size_t number) const {
  const std::vector<std::size_t>& starts = lines().starts;
  return number + 1 < starts.size() ? Span{starts[number], starts[number + 1] - 1}
                                    : Span{starts.back(), text().size()};
}

std::string_view Document::written_line(std::size_t number) const {
  const std::string_view written = lines().written;
  const std::size_t start = lines().written_starts[number];
  return written.substr(start, end_of_line(written, start).first - start);
}

Position Document::position_of(std::size_t offset) const {
  const std::vector<std::size_t>& starts = lines().starts;
  const auto number =
      static_cast<std::size_t>(std::ranges::upper_bound(starts, offset) - starts.begin()) - 1;
  const std::string_view written = written_line(number);
  std::string_view before = text({starts[number], std::min(offset, text().size())});
  if (written != text(line(number))) {
    // The longest beginning of the written line that composes to so few characters.
    std::vector<std::size_t> ends{0};
    for (std::size_t end = 0; end < written.size(); ends.push_back(end)) {
      next_code_point(written, end);
    }
    const std::size_t most = count_code_points(before);
    before = written.substr(0, *std::prev(std::ranges::partition_point(ends, [&](std::size_t end) {
                              return count_code_points(as_compiled(written.substr(0, end))) <= most;
                            })));
  }
  Position position{number, 0};
  for (std::size_t at = 0; at < before.size();) {
    position.character += units_of(next_code_point(before, at));
  }
  return position;
}

std::size_t Document::offset_of(Position position) const {
  if (position.line >= lines().starts.size()) {
    return text().size();
  }
  const std::string_view written = written_line(position.line);
  const std::size_t length = offset_in(written, {0, position.character});
  const Span whole = line(position.line);
  return std::min(whole.begin + as_compiled(written.substr(0, length)).size(), whole.end);
}

std::size_t Document::end_of_token(std::size_t offset) const {
  const std::string_view all = text();
  std::size_t next = offset;
  if (offset >= all.size() || is_space(next_code_point(all, next))) {
    return offset;
  }
  if (all[offset] == '"') {
    return std::min(tdl::skip_past("\"", all, next), all.size());
  }
  if (language() == Language::tdl) {
    return std::max(tdl::end_of_name(all, offset), next);
  }
  const std::string_view stops = language() == Language::ffddm ? "" : ",/'";
  std::size_t end = offset + (all[offset] == '?' ? 1 : 0);
  for (std::size_t after = end; end < all.size() && stops.find(all[end]) == kNowhere &&
                                is_name_character(next_code_point(all, after));) {
    end = after;
  }
  return std::max(end, next);
}

const Reading& Document::reading(Content content) const {
  const std::lock_guard lock(mutex_);
  std::shared_ptr<const Reading>& reading =
      readings_[language() == Language::tdl ? content : Content::types];
  if (!reading) {
    reading = std::make_shared<const Reading>(*this, content);
  }
  return *reading;
}

// In both languages the keyword is followed by a string.
bool Document::may_include() const {
  std::call_once(knows_includes_, [&] {
    constexpr std::string_view kKeyword = "include";
    // Only UTF-16 and the like must be decoded first.
    const std::string_view all = bytes_.find('\0') == kNowhere ? bytes_ : text();
    for (std::size_t quote = all.find('"', 1); quote != kNowhere && !may_include_;
         quote = all.find('"', quote + 1)) {
      const std::string_view before = all.substr(0, all.find_last_not_of(" \t\r\n", quote - 1) + 1);
      may_include_ = before.size() >= kKeyword.size() && (before.back() | ' ') == 'e' &&
                     lower_case(before.substr(before.size() - kKeyword.size())) == kKeyword;
    }
  });
  return may_include_;
}

}  // namespace ffddm::editing
