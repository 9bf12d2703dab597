#include "src/syntax/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "runtime/base/unicode.hpp"
#include "runtime/terms/cell.hpp"

namespace ffddm::syntax {
namespace {

using Severity = Diagnostic::Severity;

constexpr std::size_t kMaxQuotedBytes = 120;

}  // namespace

const Source& Report::add_source(std::string name, std::string text) {
  // The end of a file is a location too.
  const std::size_t end = raw(end_) + text.size() + 1;
  if (end > UINT32_MAX) {
    throw LimitError("the files of the grammar are larger than 4 GB together");
  }
  sources_.push_back({SourceFile(std::move(name), std::move(text)), end_});
  end_ = static_cast<Location>(end);
  return sources_.back();
}

void Report::error(Location at, std::string message, const std::vector<Note>& notes) {
  add(at, locate(at, std::move(message), Severity::error, notes));
}

void Report::warning(Location at, std::string message, const std::vector<Note>& notes) {
  add(at, locate(at, std::move(message), Severity::warning, notes));
}

void Report::add(Diagnostic diagnostic) { add(end_, std::move(diagnostic)); }

void Report::add(Location at, Diagnostic diagnostic) {
  const bool is_first_error = diagnostic.severity == Severity::error && !has_errors_;
  has_errors_ |= is_first_error;
  // The spellings of one `defword` share its conditions, and so their faults.
  const auto is_same = [&](const Entry& entry) {
    return entry.at == at && entry.diagnostic.message == diagnostic.message &&
           entry.diagnostic.file == diagnostic.file && entry.diagnostic.line == diagnostic.line;
  };
  if (is_first_error || (!is_full() && std::ranges::none_of(entries_, is_same))) {
    entries_.push_back({at, std::move(diagnostic)});
  }
}

bool Report::is_full() const { return entries_.size() >= kMaxMessages; }

const Source& Report::source_of(Location at) const {
  return *std::prev(std::ranges::upper_bound(sources_, at, {}, &Source::start));
}

std::string_view Report::text_at(Location at) const {
  const Source& source = source_of(at);
  return std::string_view(source.file.text()).substr(raw(at) - raw(source.start));
}

Diagnostic Report::locate(Location at, std::string message, Severity severity,
                          const std::vector<Note>& notes) const {
  const Source& source = source_of(at);
  Diagnostic diagnostic = source.file.at(raw(at) - raw(source.start), std::move(message), severity);
  for (const Note& note : notes) {
    diagnostic.notes.push_back(locate(note.at, note.message, Severity::note));
    if (!note.shows_line) {
      diagnostic.notes.back().source_line.clear();
    }
  }
  return diagnostic;
}

std::vector<Diagnostic> Report::diagnostics() const {
  std::vector<Entry> sorted = entries_;
  std::ranges::stable_sort(sorted, {}, &Entry::at);
  std::vector<Diagnostic> diagnostics;
  diagnostics.reserve(sorted.size());
  for (Entry& entry : sorted) {
    diagnostics.push_back(std::move(entry.diagnostic));
  }
  if (is_full()) {
    Diagnostic& last = diagnostics.back();
    last.notes.push_back(
        {.severity = Severity::note,
         .file = last.file,
         .message = fmt::format("stopped after {} messages; there may be more", kMaxMessages)});
  }
  return diagnostics;
}

std::string Report::place_of(Location at) const {
  const Diagnostic place = locate(at, "", Diagnostic::Severity::note);
  return fmt::format("{}:{}:{}", place.file, place.line, place.column);
}

void Report::throw_if_errors() const {
  if (has_errors_) {
    throw InputError(diagnostics());
  }
}

std::string quote(std::string_view text) {
  if (text.size() <= kMaxQuotedBytes) {
    return fmt::format("'{}'", printable(text));
  }
  std::size_t end = kMaxQuotedBytes;
  while (end > 0 && is_continuation(text[end])) {
    --end;
  }
  return fmt::format("'{}...'", printable(text.substr(0, end)));
}

std::string did_you_mean(std::vector<std::string> names) {
  for (std::string& name : names) {
    name = quote(name);
  }
  return names.empty() ? "" : fmt::format("; did you mean {}?", join(names, "or"));
}

}  // namespace ffddm::syntax
