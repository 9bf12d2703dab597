// A PC-PATR file does not say what its comment character is: that is a setting of the program. It
// is `;` unless changed, and the grammars made for AMPLE, PAWS and FieldWorks change it to `|`.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace ffddm::patr {

/// Visits the offset and the text of each line.
template <typename Visit>
void for_each_line(std::string_view text, const Visit& visit) {
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    visit(start, text.substr(start, end - start));
    start = end + 1;
  }
}

/// Whichever of the two begins more lines; `otherwise` if neither does.
char comment_character(std::string_view text, char otherwise);
/// What a grammar that begins no line with a comment seems to use after its statements.
char trailing_comment_character(std::string_view text);

/// A text with blanks in place of its comments, which are kept for the imported grammar.
class Uncommented {
 public:
  Uncommented(std::string_view text, char comment_character);

  [[nodiscard]] std::string_view text() const { return text_; }
  /// Appends the comments not yet taken, up to the end of the line that `offset` is on.
  void take_comments(std::size_t offset, std::string& remark);

 private:
  struct Comment {
    std::size_t line_start;
    std::string_view text;
  };

  std::string text_;
  std::vector<Comment> comments_;
  std::size_t taken_ = 0;
};

/// Adds lines to a remark.
void add_remark(std::string& remark, std::string_view lines);

}  // namespace ffddm::patr
