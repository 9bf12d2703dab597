#include "src/console/wrap.hpp"

#include <algorithm>
#include <vector>

#include "runtime/base/unicode.hpp"

namespace ffddm::query {
namespace {

/// A bracket, or a comma with a space after it, outside quotes.
struct Mark {
  std::size_t at;
  /// For an opening bracket or a comma: the next comma or closing bracket on the same level.
  std::size_t end;
};

bool opens(char c) { return c == '(' || c == '[' || c == '{'; }
bool closes(char c) { return c == ')' || c == ']' || c == '}'; }

std::vector<Mark> find_marks(std::string_view line) {
  std::vector<Mark> marks{{0, line.size()}};
  std::vector<std::size_t> waiting{0};
  bool is_quoted = false;
  for (std::size_t at = 0; at < line.size(); ++at) {
    const char c = line[at];
    if (is_quoted || c == '\'') {
      at += c == '\\' ? 1 : 0;
      is_quoted = is_quoted != (c == '\'');
      continue;
    }
    const bool separates = (c == ',' || c == ';') && line.substr(at + 1).starts_with(' ');
    if ((separates || closes(c)) && !waiting.empty()) {
      marks[waiting.back()].end = at;
      waiting.pop_back();
    }
    if (separates || opens(c)) {
      waiting.push_back(marks.size());
    }
    if (separates || opens(c) || closes(c)) {
      marks.push_back({at, line.size()});
    }
  }
  marks.erase(marks.begin());
  return marks;
}

}  // namespace

// A part starts a new line if it does not fit on this one, or if the part before it was broken.
std::string wrap(std::string_view line, std::size_t width) {
  struct Level {
    std::size_t indent;
    std::size_t first_line;
  };
  std::vector<Level> levels{{line.find_first_not_of(' ') + 2, 0}};
  std::string out;
  std::size_t column = 0;
  std::size_t lines = 0;
  std::size_t done = 0;
  for (const auto [at, end] : find_marks(line)) {
    const std::string_view text = line.substr(done, at + 1 - done);
    out += text;
    column += display_width(text);
    done = at + 1;
    if (opens(line[at])) {
      levels.push_back(
          {column <= width / 2 ? column : std::min(levels.back().indent + 2, width - 20), lines});
    } else if (closes(line[at])) {
      levels.resize(std::max<std::size_t>(levels.size() - 1, 1));
    } else if (levels.back().first_line < lines || end - at > 4 * width ||
               column + display_width(line.substr(at, end - at)) >= width) {
      column = levels.back().indent;
      out.append("\n").append(column, ' ');
      ++done;
      levels.back().first_line = ++lines;
    }
  }
  return out.append(line.substr(done));
}

}  // namespace ffddm::query
