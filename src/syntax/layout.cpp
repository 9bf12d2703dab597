#include "src/syntax/layout.hpp"

#include <algorithm>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "runtime/base/unicode.hpp"
#include "src/syntax/print.hpp"

namespace ffddm::syntax {
namespace {

constexpr std::size_t kWidth = 100;
/// Deeper nesting is not indented further, so that there is always room for text.
constexpr std::size_t kMaxIndent = 64;
/// After a longer opening, the parts are indented instead of aligned.
constexpr std::size_t kMaxOpening = 16;

using Nodes = std::vector<const Node*>;

bool is_equation(const Node* node) { return is_infix(node->kind); }

Nodes children_of(const Node& node) {
  Nodes children;
  for (const Node& child : node.children()) {
    children.push_back(&child);
  }
  return children;
}

/// The line being written, and all before it.
class Page {
 public:
  void put(std::string_view text) {
    text_ += text;
    column_ += display_width(text);
  }
  void new_line(std::size_t indent = 0) {
    column_ = std::min(indent, kMaxIndent);
    text_.append("\n").append(column_, ' ');
  }
  /// After a space, or on a new line if it does not fit before `after` more columns.
  void fill(std::string_view text, std::size_t indent, std::size_t after) {
    if (fits(text, after + 1) || column_ <= indent) {
      put(" ");
    } else {
      new_line(indent);
    }
    put(text);
  }

  [[nodiscard]] bool fits(std::string_view text, std::size_t after) const {
    return column_ + display_width(text) + after <= kWidth;
  }
  [[nodiscard]] std::size_t column() const { return column_; }
  std::string finish() && { return std::move(text_); }

 private:
  std::string text_;
  std::size_t column_ = 0;
};

// `after` is everywhere the number of closing brackets that will follow on the same line.
class Layout {
 public:
  explicit Layout(const Tree& tree) : tree_(tree), spelling_(Spelling::readable_back(tree)) {}

  std::string write(std::string_view header) && {
    write_comment(header);
    for (const std::string& change : spelling_.changes()) {
      write_comment(change + ".");
    }
    auto remarks = tree_.remarks();
    const Node* last_one_liner = nullptr;
    for (const Node& form : tree_.forms()) {
      const auto place = static_cast<std::size_t>(&form - tree_.nodes().data());
      const std::optional<std::string> line = one_line(form);
      if (!line || last_one_liner == nullptr || last_one_liner->kind != form.kind ||
          (!remarks.empty() && remarks.front().before <= place)) {
        page_.new_line();
      }
      write_remarks(remarks, place);
      line ? page_.put(*line) : write_form(form);
      page_.new_line();
      last_one_liner = line ? &form : nullptr;
    }
    write_remarks(remarks, tree_.nodes().size());
    return std::move(page_).finish();
  }

 private:
  void write_remarks(std::span<const Remark>& remarks, std::size_t place) {
    for (; !remarks.empty() && remarks.front().before <= place; remarks = remarks.subspan(1)) {
      write_comment(remarks.front().text);
    }
  }

  void write_comment(std::string_view text) {
    for (std::size_t start = 0; start <= text.size();) {
      const std::size_t end = std::min(text.find('\n', start), text.size());
      std::string line(text.substr(start, end - start));
      std::ranges::replace(line, '\t', ' ');
      write_comment_line(printable(line));
      start = end + 1;
    }
  }

  void write_comment_line(std::string_view line) {
    page_.put(";");
    for (std::size_t start = 0; start < line.size();) {
      const std::size_t end = std::min(line.find(' ', start), line.size());
      const std::string_view word = line.substr(start, end - start);
      if (!page_.fits(word, 1) && page_.column() > 1) {
        page_.new_line();
        page_.put(";");
      }
      page_.put(" ");
      page_.put(word);
      start = end + 1;
    }
    page_.new_line();
  }

  /// All of a form before its conditions, in the pieces between which a line may break.
  [[nodiscard]] std::vector<std::string> heading(const Node& form) const {
    std::vector<std::string> words{std::string(keyword(form.kind))};
    if (form.kind == Kind::irregular) {
      const Node& inflected = form.first_child();
      append(words,
             {spelling_.of(inflected), spelling_.of(form), spelling_.of(inflected.next_sibling())},
             false);
      return words;
    }
    if (form.kind != Kind::start) {
      words.front() += " " + spelling_.of(form);
    }
    const auto names = [&](Kind kind, Kind other) {
      std::vector<std::string> found;
      for (const Node& child : form.children()) {
        if (child.kind == kind || child.kind == other) {
          found.push_back(spelling_.of(child));
        }
      }
      return found;
    };
    if (form.kind == Kind::type) {
      const std::vector<std::string> supertypes = names(Kind::supertype, Kind::supertype);
      if (!supertypes.empty()) {
        words.emplace_back(":isa");
        append(words, supertypes, supertypes.size() > 1);
      }
      append(words, names(Kind::feature, Kind::feature), false);
      return words;
    }
    if (form.kind == Kind::letters || form.kind == Kind::setting) {
      append(words, names(Kind::text, Kind::text), false);
      return words;
    }
    std::vector<std::string> variables = names(Kind::variable, Kind::terminal);
    if (is_rule(form.kind)) {
      variables.front() += " ->";
    }
    append(words, variables, true);
    for (const std::string& head : names(Kind::head, Kind::head)) {
      words.push_back(":head " + head);
    }
    if (const auto relations = names(Kind::relation, Kind::relation); !relations.empty()) {
      words.emplace_back(":relation");
      append(words, relations, relations.size() > 1);
    }
    for (const Node& child : form.children()) {
      if (child.kind == Kind::option) {
        append_option(words, child);
      }
    }
    return words;
  }

  void append_option(std::vector<std::string>& words, const Node& option) const {
    const std::string_view name = tree_.text(option.name);
    words.push_back(":" + std::string(name));
    if (name == options::kWeight) {
      words.back().append(" ").append(tree_.text(option.first_child().name));
    } else if (name == options::kPrefix || name == options::kSuffix) {
      const Nodes texts = children_of(option);
      std::vector<std::string> pairs;
      for (std::size_t i = 0; i + 1 < texts.size(); i += 2) {
        pairs.push_back('(' + spelling_.of(*texts[i]) + ' ' + spelling_.of(*texts[i + 1]) + ')');
      }
      append(words, std::move(pairs), true);
    } else if (name == options::kWithout) {
      std::vector<std::string> features;
      for (const Node& feature : option.children()) {
        features.push_back(spelling_.of(feature));
      }
      append(words, std::move(features), true);
    }
  }

  static std::string_view keyword(Kind form) {
    switch (form) {
      case Kind::type:
        return "(deftype";
      case Kind::rule:
        return "(defrule";
      case Kind::word:
        return "(defword";
      case Kind::lexical_rule:
        return "(deflexrule";
      case Kind::token:
        return "(deftoken";
      case Kind::letters:
        return "(defletters";
      case Kind::irregular:
        return "(defirregular";
      case Kind::setting:
        return "(defsetting";
      case Kind::macro:
        return "(defddmacro";
      case Kind::constraint:
        return "(defconstraint";
      default:
        return "(defstart";
    }
  }

  static void append(std::vector<std::string>& words, std::vector<std::string> more,
                     bool in_parentheses) {
    if (in_parentheses) {
      more.resize(std::max<std::size_t>(more.size(), 1));
      more.front().insert(more.front().begin(), '(');
      more.back() += ')';
    }
    words.insert(words.end(), more.begin(), more.end());
  }

  static Nodes conditions_of(const Node& form) {
    Nodes conditions = children_of(form);
    std::erase_if(conditions, [](const Node* node) { return !is_condition(node->kind); });
    return conditions;
  }

  /// A short form with at most one equation, or none if it is better on several lines.
  [[nodiscard]] std::optional<std::string> one_line(const Node& form) const {
    const Nodes conditions = conditions_of(form);
    if (form.size > kWidth || std::ranges::count_if(conditions, is_equation) > 1) {
      return std::nullopt;
    }
    std::string line;
    for (const std::string& word : heading(form)) {
      line.append(line.empty() ? "" : " ").append(word);
    }
    for (const Node* condition : conditions) {
      line.append(is_equation(condition) ? " (" : " ").append(print(spelling_, *condition));
      line.append(is_equation(condition) ? ")" : "");
    }
    line += ')';
    return display_width(line) <= kWidth ? std::optional(line) : std::nullopt;
  }

  void write_form(const Node& form) {
    const std::vector<std::string> words = heading(form);
    page_.put(words.front());
    for (const std::string& word : std::span(words).subspan(1)) {
      page_.fill(word, 4, 1);
    }
    if (const Nodes conditions = conditions_of(form); !conditions.empty()) {
      page_.new_line(2);
      write_conjunction(conditions, 1);
    }
    page_.put(")");
  }

  /// One under the other. Equations that follow each other share their parentheses.
  void write_conjunction(const Nodes& conditions, std::size_t after) {
    const std::size_t indent = page_.column();
    for (auto next = conditions.begin(); next != conditions.end();) {
      if (next != conditions.begin()) {
        page_.new_line(indent);
      }
      const auto end =
          is_equation(*next) ? std::find_if_not(next, conditions.end(), is_equation) : next + 1;
      const std::size_t closing = end == conditions.end() ? after : 0;
      is_equation(*next) ? write_equations({next, end}, closing) : write(**next, closing);
      next = end;
    }
  }

  void write_equations(std::span<const Node* const> equations, std::size_t after) {
    page_.put("(");
    const std::size_t indent = page_.column();
    for (const Node* equation : equations) {
      if (equation != equations.front()) {
        page_.new_line(indent);
      }
      write(*equation, equation == equations.back() ? after + 1 : 0);
    }
    page_.put(")");
  }

  /// None if it does not fit on the line.
  [[nodiscard]] std::optional<std::string> flat(const Node& node, std::size_t after) const {
    if (node.size > kWidth) {
      return std::nullopt;
    }
    std::string text = print(spelling_, node);
    return page_.fits(text, after) ? std::optional(std::move(text)) : std::nullopt;
  }

  void write(const Node& node, std::size_t after) {
    const Nodes children = children_of(node);
    if (node.kind == Kind::all_of && !children.empty() &&
        std::ranges::all_of(children, is_equation)) {
      write_equations(children, after);
    } else if (const std::optional<std::string> text = flat(node, after)) {
      page_.put(*text);
    } else if (is_infix(node.kind)) {
      write_broken_equation(node, after);
    } else {
      write_broken(node, children, after);
    }
  }

  void write_broken_equation(const Node& equation, std::size_t after) {
    const Node& left = equation.first_child();
    const Node& right = left.next_sibling();
    const std::string sign = std::string(" ").append(sign_of(equation.kind));
    const std::size_t indent = page_.column() + 2;
    write(left, sign.size());
    page_.put(sign);
    if (page_.column() > indent + 2 * kMaxOpening || right.kind == Kind::path || right.is_leaf()) {
      page_.new_line(indent);
    } else {
      page_.put(" ");
    }
    write(right, after);
  }

  void write_broken(const Node& node, const Nodes& children, std::size_t after) {
    const Brackets brackets = brackets_of(spelling_, node);
    const std::size_t start = page_.column();
    page_.put(brackets.open);
    if (!children.empty() && (page_.column() > start + kMaxOpening || start > kMaxIndent)) {
      page_.new_line(start + 2);
    } else if (!children.empty() && brackets.is_spaced()) {
      page_.put(" ");
    }
    if (node.kind == Kind::all_of) {
      write_conjunction(children, after + 1);
    } else {
      write_parts(children, after + brackets.close.size());
    }
    if (!page_.fits(brackets.close, 0) && !brackets.close.empty()) {
      page_.new_line(start);
    }
    page_.put(brackets.close);
  }

  /// Small parts fill the lines; each of the others has its own.
  void write_parts(const Nodes& parts, std::size_t after) {
    const std::size_t indent = page_.column();
    bool follows_small = false;
    for (const Node* part : parts) {
      const std::size_t closing = part == parts.back() ? after : 0;
      const bool is_small = !is_condition(part->kind) && part->size <= 2;
      if (follows_small && is_small && flat(*part, closing + 1)) {
        page_.put(" ");
      } else if (part != parts.front()) {
        page_.new_line(indent);
      }
      is_equation(part) ? write_equations({&part, 1}, closing) : write(*part, closing);
      follows_small = is_small;
    }
  }

  const Tree& tree_;
  Spelling spelling_;
  Page page_;
};

}  // namespace

std::string lay_out(const Tree& tree, std::string_view header) {
  return Layout(tree).write(header);
}

}  // namespace ffddm::syntax
