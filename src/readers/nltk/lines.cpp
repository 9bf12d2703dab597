#include "src/readers/nltk/lines.hpp"

#include <algorithm>

#include "runtime/base/unicode.hpp"
#include "runtime/base/watch.hpp"

namespace ffddm::nltk {

bool Lines::advance() {
  Watch::check();
  text_.clear();
  comment_.clear();
  pieces_.clear();
  const std::string_view file = source_.file.text();
  while (next_ < file.size()) {
    const std::size_t end = std::min(file.find('\n', next_), file.size());
    const std::string_view line = trim(file.substr(next_, end - next_));
    next_ = end + 1;
    if (text_.empty() && line.starts_with('#')) {
      add_comment(line);
      continue;
    }
    const bool goes_on = line.ends_with('\\');
    if (const std::string_view piece = goes_on ? trim(line.substr(0, line.size() - 1)) : line;
        !piece.empty()) {
      text_ += text_.empty() ? "" : " ";
      pieces_.push_back({text_.size(), static_cast<std::size_t>(piece.data() - file.data())});
      text_ += piece;
    }
    if (!goes_on && !text_.empty()) {
      break;
    }
  }
  return !text_.empty();
}

void Lines::add_comment(std::string_view line) {
  line = trim(line.substr(std::min(line.find_first_not_of('#'), line.size())));
  if (!line.empty()) {
    comment_.append(comment_.empty() ? "" : "\n").append(line);
  }
}

syntax::Location Lines::at(std::size_t offset) const {
  const Piece& piece = *(std::ranges::upper_bound(pieces_, offset, {}, &Piece::in_line) - 1);
  return source_.at(piece.in_file + offset - piece.in_line);
}

}  // namespace ffddm::nltk
