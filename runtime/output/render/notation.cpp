#include "runtime/output/render/notation.hpp"

#include "runtime/base/strings.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/output/logic/vocabulary.hpp"

namespace ffddm {
namespace {

bool looks_like_tag(std::string_view name) {
  return name.size() > 1 && name[0] == '#' &&
         name.find_first_not_of("0123456789", 1) == std::string_view::npos;
}

bool is_plain(std::string_view name) {
  return is_plain_name(name) && name != "_" && !looks_like_tag(name) && printable(name) == name;
}

/// Null unless it is one of NLTK's sums, which stays a structure while an operand is unknown.
const Value* operands_of_sum(const Value& value) {
  const auto is = [&](logic::Form form) {
    return value.types.front() == logic::type_of(form).name;
  };
  if (value.types.size() != 1 || value.features.size() != 1 ||
      !(is(logic::Form::concatenation) || is(logic::Form::set_union))) {
    return nullptr;
  }
  const Value& items = value.features.front().value;
  return items.kind == Value::Kind::list && !items.open && items.tag == 0 && items.items.size() > 1
             ? &items
             : nullptr;
}

/// Stops as soon as the line is too wide, which also bounds the recursion.
class LineWriter {
 public:
  explicit LineWriter(std::size_t width) : width_(width) {}

  bool write(const Value& value) {
    if (value.tag != 0) {
      line_.add(tag_text(value.tag));
      if (value.kind == Value::Kind::any || value.kind == Value::Kind::reference) {
        return fits();
      }
      line_.add(" ");
    }
    switch (value.kind) {
      case Value::Kind::atom:
        line_.add(spell(value.name));
        return fits();
      case Value::Kind::expression:
        line_.add("<" + printable(value.name) + ">");
        return fits();
      case Value::Kind::structure:
        return write_structure(value);
      case Value::Kind::list:
        return write_items(value, value.items.empty() ? "(list" : "(list ", ")");
      case Value::Kind::choice:
        return write_items(value, "{", "}");
      case Value::Kind::any:
      case Value::Kind::reference:
        break;
    }
    line_.add("_", Ink::faint);
    return fits();
  }

  Line take() { return std::move(line_); }

 private:
  [[nodiscard]] bool fits() const { return line_.width() <= width_; }

  bool write_structure(const Value& value) {
    if (const Value* operands = operands_of_sum(value)) {
      const bool is_set = value.types.front() == logic::type_of(logic::Form::set_union).name;
      return write_items(*operands, is_set ? "{" : "(", is_set ? "}" : ")", " + ");
    }
    const bool nested = in_structure_;
    if (nested && !value.features.empty()) {
      return false;
    }
    in_structure_ = true;
    line_.add("[", Ink::faint).add(type_text(value));
    bool first = value.types.empty();
    for (const Feature& feature : value.features) {
      line_.add(first ? "" : " ").add(spell(feature.name)).add(": ", Ink::faint);
      first = false;
      if (!write(feature.value)) {
        return false;
      }
    }
    in_structure_ = nested;
    line_.add("]", Ink::faint);
    return fits();
  }

  bool write_items(const Value& value, std::string_view open, std::string_view close,
                   std::string_view between = " ") {
    line_.add(open, Ink::faint);
    for (std::size_t i = 0; i < value.items.size(); ++i) {
      if (i > 0) {
        line_.add(value.open && i + 1 == value.items.size() ? " | " : between, Ink::faint);
      }
      if (!fits() || !write(value.items[i])) {
        return false;
      }
    }
    line_.add(close, Ink::faint);
    return fits();
  }

  std::size_t width_;
  Line line_;
  bool in_structure_ = false;
};

}  // namespace

std::string spell(std::string_view name) {
  return is_plain(name) ? std::string(name) : printable(as_string(name));
}

Line tag_text(std::uint32_t tag) { return Line("#" + std::to_string(tag), Ink::tag); }

Line type_text(const Value& structure) {
  std::string text;
  for (const std::string& type : structure.types) {
    text += (text.empty() ? "" : " ") + spell(type);
  }
  return Line(structure.types.size() > 1 ? "{" + text + "}" : text, Ink::type);
}

bool is_simple(const Value& value) { return value.features.empty() && value.items.empty(); }

std::optional<Line> on_one_line(const Value& value, std::size_t width) {
  LineWriter writer(width);
  if (writer.write(value) || is_simple(value)) {
    return writer.take();
  }
  return std::nullopt;
}

}  // namespace ffddm
