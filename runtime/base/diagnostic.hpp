// Turns a place in a file into a message with its line, its column and the text around it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "ffddm/error.hpp"

namespace ffddm {

/// An error about a whole file, to be thrown.
InputError file_error(std::string file, std::string message);

/// A file's name and its decoded text.
class SourceFile {
 public:
  SourceFile(std::string name, std::string text);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::string& text() const { return text_; }

  /// Takes constant time and space, however long the line. An offset past the end means the end.
  [[nodiscard]] Diagnostic at(std::size_t byte_offset, std::string message,
                              Diagnostic::Severity severity = Diagnostic::Severity::error) const;

 private:
  struct Place {
    std::uint32_t line = 1;
    std::uint32_t column = 1;
  };

  /// The place of byte `to`, given that of byte `from`.
  [[nodiscard]] Place advance(Place place, std::size_t from, std::size_t to) const;

  std::string name_;
  std::string text_;
  /// The places of evenly spaced bytes.
  std::vector<Place> milestones_;
};

}  // namespace ffddm
