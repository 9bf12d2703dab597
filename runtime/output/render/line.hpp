// A line of text for a terminal. It knows how many columns it takes, which its bytes do not tell
// once it holds colours or wide characters.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "ffddm/render.hpp"

namespace ffddm {

/// What a piece of text is, and so which colour it has.
enum class Ink { plain, faint, strong, label, word, type, tag };

class Line {
 public:
  Line() = default;
  explicit Line(std::string_view text, Ink ink = Ink::plain) { add(text, ink); }

  /// Control characters in `text` are spelled out.
  Line& add(std::string_view text, Ink ink = Ink::plain);
  Line& add(const Line& other);
  /// Adds spaces up to `column`, if the line is shorter.
  Line& pad_to(std::size_t column);

  [[nodiscard]] std::size_t width() const { return width_; }

  /// Appends the line to `out`, indented and ended.
  void write(std::string& out, const TextStyle& style) const;

 private:
  struct Run {
    Ink ink;
    std::string text;
  };

  void append(std::string_view text, Ink ink);

  std::vector<Run> runs_;
  std::size_t width_ = 0;
};

using Lines = std::vector<Line>;

/// `head` beside the first of `lines`, with the others lined up under that one.
Lines hang(const Line& head, const Lines& lines);

void append(Lines& lines, Lines more);

std::string to_text(const Lines& lines, const TextStyle& style);

/// The columns that are left after the indent.
std::size_t room(const TextStyle& style);

std::string repeat(std::string_view text, std::size_t times);

}  // namespace ffddm
