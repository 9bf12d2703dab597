// A node's matrix, then what is still open between its values, which are named by their paths:
//
//   where one of these rows holds:
//     #1 <s agr num>  #2 <s agr per>
//     ──────────────  ──────────────
//     sing            {1st 2nd}
//     plural          _
//
//   where (member <s case> <s cases>)
#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "ffddm/render.hpp"
#include "runtime/output/render/line.hpp"
#include "runtime/output/render/matrix.hpp"
#include "runtime/output/render/notation.hpp"

namespace ffddm {
namespace {

/// Past this, a path is harder to follow than a tag is to find.
constexpr std::size_t kMaxPathBytes = 60;
constexpr std::size_t kColumnGap = 2;
/// With less room than this, constraints inside an alternative start again at the margin.
constexpr std::size_t kMinConstraintRoom = 40;

using Paths = std::map<std::uint32_t, std::string>;

/// Records where each tag first occurs. No path leads into a choice.
void find_paths(const Value& value, const std::string& path, Paths& paths) {
  if (path.size() > kMaxPathBytes || (value.kind == Value::Kind::choice && value.tag == 0)) {
    return;
  }
  if (value.tag != 0) {
    paths.emplace(value.tag, "<" + path + ">");
  }
  for (const Feature& feature : value.features) {
    find_paths(feature.value, path + " " + spell(feature.name), paths);
  }
  if (value.kind == Value::Kind::list) {
    std::string rest = path;
    for (std::size_t i = 0; i < value.items.size() && rest.size() <= kMaxPathBytes; ++i) {
      const bool is_rest = value.open && i + 1 == value.items.size();
      find_paths(value.items[i], is_rest ? rest : rest + " first", paths);
      rest += " rest";
    }
  }
}

std::uint32_t last_tag(const Value& value) {
  std::uint32_t last = value.tag;
  for (const Feature& feature : value.features) {
    last = std::max(last, last_tag(feature.value));
  }
  for (const Value& item : value.items) {
    last = std::max(last, last_tag(item));
  }
  return last;
}

std::uint32_t last_tag(const std::vector<OpenConstraint>& constraints) {
  std::uint32_t last = 0;
  for (const OpenConstraint& constraint : constraints) {
    for (const Value& argument : constraint.arguments) {
      last = std::max(last, last_tag(argument));
    }
    for (const Alternative& alternative : constraint.alternatives) {
      for (const Value& value : alternative.values) {
        last = std::max(last, last_tag(value));
      }
      last = std::max(last, last_tag(alternative.constraints));
    }
  }
  return last;
}

Line more_alternatives() { return Line("… and more alternatives", Ink::faint); }

/// Lines up rows of cells, with a rule under the first. Nothing if they are wider than `width`.
std::optional<Lines> line_up(std::vector<Lines> rows, std::size_t width) {
  std::vector<std::size_t> widths(rows[0].size());
  for (const Lines& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      widths[i] = std::max(widths[i], row[i].width());
    }
  }
  Lines rule;
  for (const std::size_t cell_width : widths) {
    rule.emplace_back(repeat("─", cell_width), Ink::faint);
  }
  rows.insert(rows.begin() + 1, std::move(rule));
  Lines lines;
  for (const Lines& row : rows) {
    Line& line = lines.emplace_back();
    std::size_t column = 0;
    for (std::size_t i = 0; i < row.size(); ++i) {
      line.pad_to(column).add(row[i]);
      column += widths[i] + kColumnGap;
    }
    if (line.width() > width) {
      return std::nullopt;
    }
  }
  return lines;
}

class FeaturesWriter {
 public:
  FeaturesWriter(const Features& features, std::string_view label, std::size_t width)
      : features_(features),
        matrices_(width, std::max(last_tag(features.value), last_tag(features.constraints))) {
    if (!features.constraints.empty()) {
      find_paths(features.value, spell(label), paths_);
    }
  }

  Lines write() {
    Lines lines = matrices_.write_root(features_.value);
    append(lines, matrices_.continuations());
    for (const OpenConstraint& each : features_.constraints) {
      lines.emplace_back();
      append(lines, introduced("where ", each, 0));
    }
    for (std::size_t next = 0; next < continued_.size(); ++next) {
      lines.emplace_back();
      append(lines, introduced(continuation_name(next) + " ", *continued_[next], 0));
    }
    append(lines, matrices_.continuations());
    return lines;
  }

 private:
  static std::string continuation_name(std::size_t index) {
    return "condition " + std::to_string(index + 1) + ":";
  }

  Lines introduced(const std::string& opening, const OpenConstraint& constraint,
                   std::size_t column) {
    Line head(opening, Ink::faint);
    if (!constraint.macro.empty()) {
      return hang(head, call(constraint, column + head.width()));
    }
    const Line indent("  ");
    std::optional<Lines> body = table(constraint, column + indent.width());
    head.add(body ? "one of these rows holds:" : "one of these holds:", Ink::faint);
    Lines lines = {head};
    append(lines, hang(indent, body ? *body : cases(constraint, column + indent.width())));
    if (constraint.truncated) {
      lines.push_back(Line(indent).add(more_alternatives()));
    }
    return lines;
  }

  [[nodiscard]] const std::string* path_of(const Value& value) const {
    const auto found = paths_.find(value.tag);
    return value.kind == Value::Kind::reference && found != paths_.end() ? &found->second : nullptr;
  }

  Lines name_of(const Value& value, std::size_t column) {
    const std::string* path = path_of(value);
    return path != nullptr ? Lines{Line(*path)} : matrices_.write(value, column);
  }

  Lines difference(const OpenConstraint& constraint, std::size_t column) {
    Lines lines = name_of(constraint.arguments[0], column);
    const Line last = Line(lines.back()).add(" != ", Ink::faint);
    lines.pop_back();
    append(lines, hang(last, name_of(constraint.arguments[1], column + last.width())));
    return lines;
  }

  /// The arguments side by side if they fit, and otherwise one under another.
  Lines call(const OpenConstraint& constraint, std::size_t column) {
    if (constraint.macro == kDifference && constraint.arguments.size() == 2) {
      return difference(constraint, column);
    }
    Line head("(", Ink::faint);
    head.add(spell(constraint.macro), Ink::type);
    Line one_line = head;
    head.add(" ");
    Lines arguments;
    for (const Value& argument : constraint.arguments) {
      append(arguments, name_of(argument, column + head.width() + 1));
      one_line.add(" ").add(arguments.back());
    }
    const bool fits = arguments.size() == constraint.arguments.size() &&
                      one_line.width() < matrices_.room_from(column);
    Lines lines = fits || arguments.empty() ? Lines{one_line} : hang(head, arguments);
    lines.back().add(")", Ink::faint);
    return lines;
  }

  /// Nothing unless every alternative fits on a row.
  [[nodiscard]] std::optional<Lines> table(const OpenConstraint& constraint,
                                           std::size_t column) const {
    const std::size_t width = matrices_.room_from(column);
    std::vector<Lines> rows(1);
    if (constraint.arguments.empty() || !add_cells(constraint.arguments, width, rows[0])) {
      return std::nullopt;
    }
    for (std::size_t i = 0; i < constraint.arguments.size(); ++i) {
      if (const std::string* path = path_of(constraint.arguments[i])) {
        rows[0][i].add(" ").add(*path);
      }
    }
    for (const Alternative& alternative : constraint.alternatives) {
      if (!alternative.constraints.empty() ||
          !add_cells(alternative.values, width, rows.emplace_back())) {
        return std::nullopt;
      }
    }
    return line_up(std::move(rows), width);
  }

  static bool add_cells(const std::vector<Value>& values, std::size_t width, Lines& row) {
    for (const Value& value : values) {
      std::optional<Line> cell = on_one_line(value, width);
      if (!cell) {
        return false;
      }
      row.push_back(std::move(*cell));
    }
    return true;
  }

  /// `either` and `or`, each with its equations.
  Lines cases(const OpenConstraint& constraint, std::size_t column) {
    Lines lines;
    for (const Alternative& alternative : constraint.alternatives) {
      const Line head = alternative_head(lines.empty());
      append(lines, hang(head, equations(constraint, alternative, column + head.width())));
    }
    return lines;
  }

  Lines equations(const OpenConstraint& constraint, const Alternative& alternative,
                  std::size_t column) {
    Lines lines;
    for (std::size_t i = 0; i < alternative.values.size(); ++i) {
      const Value& value = alternative.values[i];
      if (value.kind != Value::Kind::any || value.tag != 0) {
        Lines left = name_of(constraint.arguments[i], column);
        const Line head = left.back().add(" = ", Ink::faint);
        left.pop_back();
        append(lines, std::move(left));
        append(lines, hang(head, name_of(value, column + head.width())));
      }
    }
    for (const OpenConstraint& inner : alternative.constraints) {
      const std::string opening = lines.empty() ? "" : "and ";
      if (matrices_.room_from(column) >= kMinConstraintRoom) {
        append(lines, introduced(opening, inner, column));
      } else {
        lines.emplace_back(opening + continuation_name(continued_.size()) + " ↓", Ink::faint);
        continued_.push_back(&inner);
      }
    }
    return lines.empty() ? Lines{Line("anything", Ink::faint)} : lines;
  }

  const Features& features_;
  MatrixWriter matrices_;
  Paths paths_;
  std::vector<const OpenConstraint*> continued_;
};

}  // namespace

std::string to_text(const Features& features, std::string_view label, const TextStyle& style) {
  return to_text(FeaturesWriter(features, label, room(style)).write(), style);
}

}  // namespace ffddm
