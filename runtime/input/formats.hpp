// The notations of analysed input, a line at a time. Each function throws BadLine.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "ffddm/input.hpp"

namespace ffddm {

class BadLine : public std::runtime_error {
 public:
  BadLine(std::size_t offset, const std::string& message)
      : std::runtime_error(message), offset_(offset) {}

  /// In bytes.
  [[nodiscard]] std::size_t offset() const { return offset_; }

 private:
  std::size_t offset_;
};

/// Appends the line's word to those of its sentence, unless it is a comment, a range or an empty
/// node. The line is not blank.
void read_conllu_line(std::string_view line, std::vector<Token>& sentence);

/// A line is a sentence. `is_in_blank` carries an open `[` from one line to the next.
std::vector<Token> read_apertium_line(std::string_view line, bool& is_in_blank);

/// A line is a lattice.
std::vector<Token> read_yy_line(std::string_view line);

}  // namespace ffddm
