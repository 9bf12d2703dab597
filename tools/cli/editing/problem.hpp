// A message of the compiler's, with the text that it is about and the edits that it suggests.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "ffddm/error.hpp"
#include "tools/cli/editing/document.hpp"

namespace ffddm::editing {

/// How far a check has come.
enum class Stage : std::uint8_t { declared, compiled, sketched, finished };

struct Problem {
  struct Note {
    Place place;
    std::string message;
  };

  Place place;
  Diagnostic::Severity severity = Diagnostic::Severity::error;
  std::string message;
  std::vector<Note> notes;
  /// Any one of them may mend it.
  std::vector<Edit> fixes;
  /// The first that finds it.
  Stage stage = Stage::declared;

  [[nodiscard]] bool is_same(const Problem& other) const {
    return place == other.place && message == other.message;
  }
};

/// Null for a file that no editor can open.
using FindDocument = std::function<DocumentPtr(const std::string& file)>;

/// What is not about a place in any file is put at the top of `root`.
Problem locate(const Diagnostic& diagnostic, const FindDocument& find, const DocumentPtr& root);

/// Without the white space at either end.
Place whole_line(const DocumentPtr& document, std::size_t number);

}  // namespace ffddm::editing
