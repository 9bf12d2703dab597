// Cuts an NLTK file into the lines that each hold a production or a directive. A line that ends in
// a backslash goes on in the next one, even in the middle of a string or an expression.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "src/syntax/report.hpp"

namespace ffddm::nltk {

class Lines {
 public:
  explicit Lines(const syntax::Source& source) : source_(source) {}

  /// Moves to the next line. False at the end of the file.
  bool advance();

  [[nodiscard]] std::string_view text() const { return text_; }
  /// The comment lines since the line before, without their `#`.
  [[nodiscard]] const std::string& comment() const { return comment_; }
  /// Where a byte of the line is in the file.
  [[nodiscard]] syntax::Location at(std::size_t offset) const;

 private:
  struct Piece {
    std::size_t in_line;
    std::size_t in_file;
  };

  void add_comment(std::string_view line);

  const syntax::Source& source_;
  std::size_t next_ = 0;
  std::string text_;
  std::string comment_;
  std::vector<Piece> pieces_;
};

}  // namespace ffddm::nltk
