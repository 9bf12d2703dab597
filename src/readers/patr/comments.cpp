#include "src/readers/patr/comments.hpp"

#include "runtime/base/unicode.hpp"

namespace ffddm::patr {
char comment_character(std::string_view text, char otherwise) {
  std::ptrdiff_t lead_of_bar = 0;
  for_each_line(text, [&](std::size_t /*start*/, std::string_view line) {
    line = trim(line);
    lead_of_bar += line.starts_with('|') ? 1 : 0;
    lead_of_bar -= line.starts_with(';') ? 1 : 0;
  });
  if (lead_of_bar == 0) {
    return otherwise;
  }
  return lead_of_bar > 0 ? '|' : ';';
}

// A bar that is an atom comes after `=` or `:`.
char trailing_comment_character(std::string_view text) {
  const std::size_t first = text.find_first_of(";|");
  if (first == std::string_view::npos || text[first] == ';') {
    return ';';
  }
  const std::string_view before = trim(text.substr(0, first));
  const bool stands_apart = before.data() + before.size() != text.data() + first;
  return stands_apart && !before.ends_with('=') && !before.ends_with(':') ? '|' : ';';
}

Uncommented::Uncommented(std::string_view text, char comment_character) : text_(text) {
  for_each_line(text, [&](std::size_t start, std::string_view line) {
    const std::size_t column = line.find(comment_character);
    if (column == std::string_view::npos) {
      return;
    }
    text_.replace(start + column, line.size() - column, line.size() - column, ' ');
    line.remove_prefix(std::min(line.find_first_not_of(comment_character, column), line.size()));
    line.remove_prefix(line.starts_with(' ') ? 1 : 0);
    if (const std::string_view words = trim(line); !words.empty()) {
      comments_.push_back({start, {line.data(), words.data() + words.size()}});
    }
  });
}

void Uncommented::take_comments(std::size_t offset, std::string& remark) {
  for (; taken_ < comments_.size() && comments_[taken_].line_start <= offset; ++taken_) {
    add_remark(remark, comments_[taken_].text);
  }
}

void add_remark(std::string& remark, std::string_view lines) {
  remark.append(remark.empty() ? "" : "\n").append(lines);
}

}  // namespace ffddm::patr
