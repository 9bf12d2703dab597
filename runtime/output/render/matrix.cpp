#include "runtime/output/render/matrix.hpp"

#include <algorithm>

#include "runtime/output/render/notation.hpp"

namespace ffddm {
namespace {

/// A matrix needs about this many columns to be worth starting.
constexpr std::size_t kMinRoom = 24;
/// Longer structures are easier to read as a matrix, even where they would fit on a line.
constexpr std::size_t kMaxOneLine = 60;
/// A longer feature name does not push its sisters' values to the right.
constexpr std::size_t kMaxAlignedName = 20;

std::size_t name_column(const Value& structure) {
  std::size_t widest = 0;
  for (const Feature& feature : structure.features) {
    const std::size_t width = Line(spell(feature.name)).width();
    widest = width <= kMaxAlignedName ? std::max(widest, width) : widest;
  }
  return widest;
}

Lines with_left_bracket(const Lines& lines) {
  Lines result;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const char* inner = i + 1 == lines.size() ? "└ " : "│ ";
    result.emplace_back(i == 0 ? "┌ " : inner, Ink::faint).add(lines[i]);
  }
  return result;
}

bool is_rest(const Value& list, std::size_t item) {
  return list.open && item + 1 == list.items.size();
}

}  // namespace

Lines MatrixWriter::write(const Value& value, std::size_t column) {
  if (auto line = on_one_line(value, std::min(room_from(column), kMaxOneLine))) {
    return {std::move(*line)};
  }
  if (room_from(column) >= kMinRoom) {
    return spread(value, value.tag, column);
  }
  continued_.push_back({value.tag != 0 ? value.tag : ++last_tag_, &value});
  return {tag_text(continued_.back().tag).add(" ↓", Ink::faint)};
}

Lines MatrixWriter::write_root(const Value& value) {
  return value.features.empty() ? write(value, 0) : spread(value, value.tag, 0);
}

Lines MatrixWriter::continuations() {
  Lines lines;
  while (!continued_.empty()) {
    const Continued next = continued_.front();
    continued_.pop_front();
    lines.emplace_back();
    append(lines, spread(*next.value, next.tag, 0));
  }
  return lines;
}

Lines MatrixWriter::spread(const Value& value, std::uint32_t tag, std::size_t column) {
  const Line head = tag == 0 ? Line() : tag_text(tag).add(" ");
  column += head.width();
  if (value.kind == Value::Kind::structure) {
    return hang(head, structure(value, column));
  }
  return hang(head, value.kind == Value::Kind::list ? list(value, column) : choice(value, column));
}

Lines MatrixWriter::structure(const Value& value, std::size_t column) {
  const std::size_t names = name_column(value);
  Lines lines = {type_text(value)};
  for (const Feature& feature : value.features) {
    Line name(spell(feature.name));
    name.pad_to(names).add("  ");
    append(lines, hang(name, write(feature.value, column + 2 + name.width())));
  }
  return with_left_bracket(lines);
}

Lines MatrixWriter::list(const Value& value, std::size_t column) {
  const Line open("(list ", Ink::faint);
  Lines lines;
  if (std::ranges::all_of(value.items, is_simple)) {
    lines = filled(value, open, column);
  } else {
    for (std::size_t i = 0; i < value.items.size(); ++i) {
      const Line bar = is_rest(value, i) ? Line("| ", Ink::faint) : Line();
      append(lines, hang(bar, write(value.items[i], column + open.width() + bar.width() + 1)));
    }
    lines = hang(open, lines);
  }
  lines.back().add(")", Ink::faint);
  return lines;
}

Lines MatrixWriter::choice(const Value& value, std::size_t column) {
  Lines lines;
  if (std::ranges::all_of(value.items, is_simple)) {
    lines = filled(value, Line("{", Ink::faint), column);
    lines.back().add("}", Ink::faint);
    return lines;
  }
  for (const Value& item : value.items) {
    const Line head = alternative_head(lines.empty());
    append(lines, hang(head, write(item, column + head.width())));
  }
  return lines;
}

/// Simple items, as many to a line as fit with a closing bracket.
Lines MatrixWriter::filled(const Value& value, const Line& open, std::size_t column) const {
  const std::size_t width = room_from(column + open.width() + 1);
  Lines lines;
  for (std::size_t i = 0; i < value.items.size(); ++i) {
    Line item = is_rest(value, i) ? Line("| ", Ink::faint) : Line();
    item.add(on_one_line(value.items[i], width).value_or(Line()));
    if (lines.empty() || lines.back().width() + 1 + item.width() > width) {
      lines.push_back(std::move(item));
    } else {
      lines.back().add(" ").add(item);
    }
  }
  return hang(open, lines);
}

Line alternative_head(bool first) { return Line(first ? "either " : "or     ", Ink::strong); }

}  // namespace ffddm
