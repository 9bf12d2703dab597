#include "runtime/output/render/mrs_text.hpp"

#include <algorithm>
#include <array>

#include "runtime/base/unicode.hpp"

namespace ffddm {
namespace {

/// Takes the first word off the text. A space within quotes ends none.
std::string_view take_mrs_word(std::string_view& text) {
  std::size_t end = 0;
  for (bool is_quoted = false; end < text.size() && (is_quoted || text[end] != ' '); ++end) {
    is_quoted = is_quoted != (text[end] == '"');
    end += is_quoted && text[end] == '\\' ? 1 : 0;
  }
  const std::string_view word = text.substr(0, end);
  text.remove_prefix(std::min(end + 1, text.size()));
  return word;
}

}  // namespace

Lines mrs_lines(std::string_view mrs, std::size_t width) {
  constexpr std::array kParts = {"INDEX:", "RELS:", "HCONS:", "ICONS:"};
  constexpr std::size_t kPartIndent = 2;
  constexpr std::size_t kRelationIndent = 10;
  constexpr std::size_t kRunOnIndent = 14;
  Lines lines(1);
  std::size_t depth = 0;
  for (std::string_view last, word; !mrs.empty(); last = word) {
    word = take_mrs_word(mrs);
    if (word.ends_with(':') && !mrs.starts_with('<')) {  // A name stays with its value.
      word = {word.data(), word.size() + 1 + take_mrs_word(mrs).size()};
    }
    const auto begins = [&](const char* part) { return word.starts_with(part); };
    if (depth == 1 && std::ranges::any_of(kParts, begins)) {
      lines.emplace_back().pad_to(kPartIndent);
    } else if (depth == 1 && word == "[" && last == "]") {
      lines.emplace_back().pad_to(kRelationIndent);
    } else if (word.size() > 1 && lines.back().width() + 1 + display_width(word) > width &&
               lines.back().width() > kRunOnIndent + 2) {
      lines.emplace_back().pad_to(kRunOnIndent);
    } else if (!last.empty()) {
      lines.back().add(" ");
    }
    const bool is_predicate = last == "[" && word.ends_with('>');
    lines.back().add(is_predicate ? Line(word, Ink::word) : Line(word));
    depth = word == "[" ? depth + 1 : word == "]" ? depth - 1 : depth;
  }
  return lines;
}

}  // namespace ffddm
