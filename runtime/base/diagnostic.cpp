// Messages in the form that compilers and editors know:
//
//   a.ffddm:3:9: error: there is no feature 'agrr'
//     (<np agrr> = sing)
//          ^
#include "runtime/base/diagnostic.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>
#include <utility>

#include "runtime/base/unicode.hpp"

namespace ffddm {
namespace {

constexpr std::size_t kMilestoneBytes = 512;
/// A longer line is shown as a window of this many code points around the caret.
constexpr std::size_t kWindow = 120;
/// What a Diagnostic keeps on each side of its place: more than a window, so that cuts show.
constexpr std::size_t kKept = kWindow + 1;

/// The offset that lies `count` code points after `offset`, or the end.
std::size_t skip(std::string_view text, std::size_t offset, std::size_t count) {
  for (; count > 0 && offset < text.size(); --count) {
    next_code_point(text, offset);
  }
  return offset;
}

/// Tabs become spaces, so that the caret does not depend on the terminal's tab stops.
std::string shown(std::string_view text) {
  std::string spaced;
  for (const char byte : text) {
    spaced.append(byte == '\t' ? 4 : 1, byte == '\t' ? ' ' : byte);
  }
  return printable(spaced);
}

std::string paint(std::string_view text, std::string_view code, bool colour) {
  return colour ? fmt::format("\x1B[{}m{}\x1B[0m", code, text) : std::string(text);
}

std::string heading(const Diagnostic& diagnostic, bool colour) {
  std::string place = printable(diagnostic.file);
  if (diagnostic.line > 0) {
    place += fmt::format(":{}", diagnostic.line);
    if (diagnostic.column > 0) {
      place += fmt::format(":{}", diagnostic.column);
    }
  }
  if (!place.empty()) {
    place = paint(place + ":", "1", colour) + " ";
  }
  switch (diagnostic.severity) {
    case Diagnostic::Severity::warning:
      return place + paint("warning:", "1;35", colour);
    case Diagnostic::Severity::note:
      return place + paint("note:", "1;36", colour);
    default:
      return place + paint("error:", "1;31", colour);
  }
}

std::string excerpt(const Diagnostic& diagnostic, bool colour) {
  const std::string_view line = diagnostic.source_line;
  const std::size_t length = count_code_points(line);
  const std::size_t caret = std::min<std::size_t>(
      length, diagnostic.column - std::min(diagnostic.column, diagnostic.source_column));
  const std::size_t first =
      std::min(caret - std::min(caret, kWindow / 2), length - std::min(length, kWindow));

  const std::size_t begin = skip(line, 0, first);
  const std::size_t middle = skip(line, begin, caret - first);
  const std::size_t end = skip(line, begin, kWindow);
  const std::string before = (first > 0 || diagnostic.source_column > 1 ? "  ..." : "  ") +
                             shown(line.substr(begin, middle - begin));
  std::string text = before + shown(line.substr(middle, end - middle));
  if (end < line.size()) {
    text += "...";
  }
  if (diagnostic.column > 0) {
    text += '\n' + std::string(display_width(before), ' ') + paint("^", "1;32", colour);
  }
  return text;
}

std::string join(const std::vector<Diagnostic>& diagnostics, bool colour) {
  std::string text;
  for (const Diagnostic& diagnostic : diagnostics) {
    text += text.empty() ? "" : "\n";
    text += to_string(diagnostic, colour);
  }
  return text;
}

}  // namespace

std::string to_string(const Diagnostic& diagnostic, bool colour) {
  std::string text = heading(diagnostic, colour) + ' ' + printable(diagnostic.message);
  if (!diagnostic.source_line.empty()) {
    text += '\n' + excerpt(diagnostic, colour);
  }
  if (!diagnostic.notes.empty()) {
    text += '\n' + join(diagnostic.notes, colour);
  }
  return text;
}

InputError::InputError(std::vector<Diagnostic> diagnostics)
    : std::runtime_error(join(diagnostics, false)), diagnostics_(std::move(diagnostics)) {}

InputError file_error(std::string file, std::string message) {
  return InputError({Diagnostic{.file = std::move(file), .message = std::move(message)}});
}

SourceFile::SourceFile(std::string name, std::string text)
    : name_(std::move(name)), text_(std::move(text)), milestones_(1) {
  for (std::size_t offset = kMilestoneBytes; offset <= text_.size(); offset += kMilestoneBytes) {
    milestones_.push_back(advance(milestones_.back(), offset - kMilestoneBytes, offset));
  }
}

SourceFile::Place SourceFile::advance(Place place, std::size_t from, std::size_t to) const {
  for (const char byte : std::string_view(text_).substr(from, to - from)) {
    if (byte == '\n') {
      place = {place.line + 1, 1};
    } else if (!is_continuation(byte)) {
      ++place.column;
    }
  }
  return place;
}

Diagnostic SourceFile::at(std::size_t byte_offset, std::string message,
                          Diagnostic::Severity severity) const {
  std::size_t offset = std::min(byte_offset, text_.size());
  while (offset > 0 && is_continuation(text_[offset])) {
    --offset;
  }
  const std::size_t milestone = offset / kMilestoneBytes;
  const Place place = advance(milestones_[milestone], milestone * kMilestoneBytes, offset);

  std::size_t begin = offset;
  std::uint32_t kept = 0;
  while (kept < kKept && begin > 0 && text_[begin - 1] != '\n') {
    kept += is_continuation(text_[--begin]) ? 0 : 1;
  }
  const std::string_view around =
      std::string_view(text_).substr(begin, skip(text_, offset, kKept) - begin);
  return {.severity = severity,
          .file = name_,
          .line = place.line,
          .column = place.column,
          .message = std::move(message),
          .source_line = std::string(around.substr(0, around.find('\n'))),
          .source_column = place.column - kept};
}

}  // namespace ffddm
