// One version of one file. An editor counts places in the text as it is written, in UTF-16. The
// compiler sees that text with LF line ends and composed accents, and all offsets are bytes of
// that.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "src/readers/tdl/as_written.hpp"

namespace ffddm::editing {

using Path = std::filesystem::path;
using tdl::Content;

/// Both count from 0.
struct Position {
  std::size_t line = 0;
  std::size_t character = 0;
};

struct Span {
  std::size_t begin = 0;
  std::size_t end = 0;

  /// A cursor just after the last character is still on it.
  [[nodiscard]] bool has(std::size_t offset) const { return begin <= offset && offset <= end; }
  bool operator==(const Span&) const = default;
};

/// `other` has diagnostics alone.
enum class Language : std::uint8_t { ffddm, tdl, suite, other };
Language language_of(const Path& file);

/// In text with any line ends. A place beyond the end of its line, or of the text, means that end.
std::size_t offset_in(std::string_view written, Position position);

struct Reading;

/// All is worked out when it is first asked for, on any thread.
class Document {
 public:
  Document(Path path, std::string bytes)
      : path_(std::move(path)), bytes_(std::move(bytes)), language_(language_of(path_)) {}

  [[nodiscard]] const Path& path() const { return path_; }
  [[nodiscard]] const std::string& bytes() const { return bytes_; }
  [[nodiscard]] Language language() const { return language_; }
  /// It is part of an example that the program carries, and so no editor can open it.
  [[nodiscard]] bool is_built_in() const { return path_.is_relative(); }

  [[nodiscard]] std::string_view text() const { return lines().text; }
  [[nodiscard]] std::string_view text(Span span) const {
    return text().substr(span.begin, span.end - span.begin);
  }
  /// Without its line end. Lines count from 0, and any beyond the last is that one.
  [[nodiscard]] Span line(std::size_t number) const;
  [[nodiscard]] Position position_of(std::size_t offset) const;
  [[nodiscard]] std::size_t offset_of(Position position) const;
  /// The end of the name or string that begins there, or else of the character.
  [[nodiscard]] std::size_t end_of_token(std::size_t offset) const;

  /// `content` matters only in TDL.
  [[nodiscard]] const Reading& reading(Content content) const;
  /// False only if it is sure to name no other file, which saves reading it.
  [[nodiscard]] bool may_include() const;

 private:
  struct Lines {
    std::string written;
    std::string text;
    std::vector<std::size_t> written_starts;
    std::vector<std::size_t> starts;
  };

  [[nodiscard]] const Lines& lines() const;
  [[nodiscard]] std::string_view written_line(std::size_t number) const;

  Path path_;
  std::string bytes_;
  Language language_;
  mutable std::once_flag has_lines_;
  mutable Lines lines_;
  mutable std::once_flag knows_includes_;
  mutable bool may_include_ = false;
  mutable std::mutex mutex_;
  mutable std::map<Content, std::shared_ptr<const Reading>> readings_;
};

using DocumentPtr = std::shared_ptr<const Document>;

struct Place {
  DocumentPtr document;
  Span span;

  bool operator==(const Place&) const = default;
};

struct Edit {
  Place place;
  std::string text;
};

}  // namespace ffddm::editing
