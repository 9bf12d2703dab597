// The files of a grammar, and all that the compiler has to say about them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "ffddm/error.hpp"
#include "runtime/base/diagnostic.hpp"
#include "runtime/base/strings.hpp"

namespace ffddm::syntax {

/// A byte of some file. The files are numbered on from each other, in the order they were opened.
enum class Location : std::uint32_t {};

struct Source {
  SourceFile file;
  Location start;

  [[nodiscard]] Location at(std::size_t offset) const {
    return static_cast<Location>(static_cast<std::size_t>(start) + offset);
  }
};

struct Note {
  Location at;
  std::string message;
  bool shows_line = true;
};

/// A file that is no grammar at all would have an error on every line.
inline constexpr std::size_t kMaxMessages = 1000;

class Report {
 public:
  /// The source lasts as long as the report.
  const Source& add_source(std::string name, std::string text);
  [[nodiscard]] const std::deque<Source>& sources() const { return sources_; }

  void error(Location at, std::string message, const std::vector<Note>& notes = {});
  void warning(Location at, std::string message, const std::vector<Note>& notes = {});
  /// A message about the file that is about to be added, or that cannot be.
  void add(Diagnostic diagnostic);

  [[nodiscard]] bool has_errors() const { return has_errors_; }
  /// So much has been said that further messages are dropped, and are not worth wording.
  [[nodiscard]] bool is_full() const;

  /// In the order of the files and their lines.
  [[nodiscard]] std::vector<Diagnostic> diagnostics() const;
  /// The text of the file from there on.
  [[nodiscard]] std::string_view text_at(Location at) const;
  /// `file:line:column`.
  [[nodiscard]] std::string place_of(Location at) const;

  [[nodiscard]] std::size_t message_count() const { return entries_.size(); }
  /// Takes back all but so many messages, of which none is an error.
  void keep_first(std::size_t messages) {
    entries_.resize(messages);
    has_errors_ = false;
  }

  /// Throws InputError with all the diagnostics.
  void throw_if_errors() const;

 private:
  struct Entry {
    Location at;
    Diagnostic diagnostic;
  };

  [[nodiscard]] Diagnostic locate(Location at, std::string message, Diagnostic::Severity severity,
                                  const std::vector<Note>& notes = {}) const;
  void add(Location at, Diagnostic diagnostic);
  [[nodiscard]] const Source& source_of(Location at) const;

  std::deque<Source> sources_;
  Location end_{};
  std::vector<Entry> entries_;
  bool has_errors_ = false;
};

/// For one who writes `(not ...)`.
inline constexpr std::string_view kNoNegation =
    "there is no (not ...); to rule out a value, write a difference such as (<n case> != gen)";

/// A user's text in a message: quoted, safe for a terminal, and cut short if it is long.
std::string quote(std::string_view text);

/// `; did you mean 'a' or 'b'?`, or nothing if there are no names.
std::string did_you_mean(std::vector<std::string> names);

}  // namespace ffddm::syntax
