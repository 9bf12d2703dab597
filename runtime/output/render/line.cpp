#include "runtime/output/render/line.hpp"

#include <iterator>

#include "runtime/base/unicode.hpp"

namespace ffddm {
namespace {

/// Only the terminal's own palette, so that light and dark backgrounds both work.
std::string_view escape_sequence(Ink ink) {
  switch (ink) {
    case Ink::faint:
      return "\x1b[2m";
    case Ink::strong:
      return "\x1b[1m";
    case Ink::label:
      return "\x1b[1;34m";
    case Ink::word:
      return "\x1b[32m";
    case Ink::type:
      return "\x1b[36m";
    case Ink::tag:
      return "\x1b[35m";
    case Ink::plain:
      break;
  }
  return "";
}

}  // namespace

void Line::append(std::string_view text, Ink ink) {
  if (runs_.empty() || runs_.back().ink != ink) {
    runs_.push_back({ink, {}});
  }
  runs_.back().text += text;
}

Line& Line::add(std::string_view text, Ink ink) {
  const std::string shown = printable(text);
  append(shown, ink);
  width_ += display_width(shown);
  return *this;
}

Line& Line::add(const Line& other) {
  for (const Run& run : other.runs_) {
    append(run.text, run.ink);
  }
  width_ += other.width_;
  return *this;
}

Line& Line::pad_to(std::size_t column) {
  if (column > width_) {
    append(std::string(column - width_, ' '), Ink::plain);
    width_ = column;
  }
  return *this;
}

void Line::write(std::string& out, const TextStyle& style) const {
  if (!runs_.empty()) {
    out.append(style.indent, ' ');
  }
  for (const Run& run : runs_) {
    if (style.colour && run.ink != Ink::plain) {
      out.append(escape_sequence(run.ink)).append(run.text).append("\x1b[0m");
    } else {
      out += run.text;
    }
  }
  out += '\n';
}

Lines hang(const Line& head, const Lines& lines) {
  Lines result;
  result.reserve(lines.size());
  for (const Line& line : lines) {
    Line start = result.empty() ? head : Line();
    start.pad_to(head.width()).add(line);
    result.push_back(std::move(start));
  }
  return result;
}

void append(Lines& lines, Lines more) {
  lines.insert(lines.end(), std::make_move_iterator(more.begin()),
               std::make_move_iterator(more.end()));
}

std::string to_text(const Lines& lines, const TextStyle& style) {
  std::string out;
  for (const Line& line : lines) {
    line.write(out, style);
  }
  return out;
}

std::size_t room(const TextStyle& style) {
  return style.width > style.indent ? style.width - style.indent : 0;
}

std::string repeat(std::string_view text, std::size_t times) {
  std::string out;
  for (std::size_t i = 0; i < times; ++i) {
    out += text;
  }
  return out;
}

}  // namespace ffddm
