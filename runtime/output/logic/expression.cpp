#include "runtime/output/logic/expression.hpp"

#include <map>
#include <set>
#include <span>
#include <utility>

namespace ffddm::logic {
namespace {

/// NLTK tells functions, events and individuals apart by their first letter.
std::string fresh_prefix(std::string_view name) {
  if (name.starts_with('e')) {
    return "e0";
  }
  return !name.empty() && name[0] >= 'A' && name[0] <= 'Z' ? "F" : "z";
}

class Writer {
 public:
  Value value_of(const Expression& whole) && {
    reserve_names(whole);
    write(whole);
    auto form = std::make_shared<const LogicForm>(form_of(whole));
    return {.kind = Value::Kind::expression, .name = std::move(text_), .logic = std::move(form)};
  }

 private:
  /// Once it has been written, so that its variables have their names.
  LogicForm form_of(const Expression& expression) {
    if (expression.form == Form::name || expression.form == Form::variable) {
      return {type_of(Form::name).name,
              expression.form == Form::name ? std::string(expression.name) : name_of(expression)};
    }
    LogicForm form{type_of(expression.form).name};
    form.parts.reserve(expression.parts.size());
    for (const Expression& part : expression.parts) {
      form.parts.push_back(form_of(part));
    }
    return form;
  }

  void reserve_names(const Expression& expression) {
    if (expression.form == Form::name) {
      in_use_.emplace(expression.name);
    }
    for (const Expression& part : expression.parts) {
      reserve_names(part);
    }
  }

  /// A discourse referent can be used outside its box, so its name is never given up.
  const std::string& name_of(const Expression& variable) {
    const auto [entry, is_new] = names_.try_emplace(variable.bound, variable.name);
    while (is_new && !in_use_.insert(entry->second).second) {
      entry->second = fresh_prefix(variable.name) + std::to_string(++renamed_);
    }
    return entry->second;
  }

  void write(const Expression& expression) {
    const std::span parts(expression.parts);
    switch (expression.form) {
      case Form::name:
        text_ += expression.name;
        return;
      case Form::variable:
        text_ += name_of(expression);
        return;
      case Form::apply:
        write_all(is_binder(parts[0].form) ? "(" : "", parts.first(1), "",
                  is_binder(parts[0].form) ? ")" : "");
        return write_all("(", parts.subspan(1), ",", ")");
      case Form::negation:
        return write_all("-", parts, "", "");
      case Form::drs:
        write_all("([", parts[0].parts, ",", "],");
        return write_all("[", parts[1].parts, ", ", "])");
      case Form::proposition:
        return write_all("prop(", parts, ", ", ")");
      default:
        return is_binder(expression.form) ? write_binder(expression) : write_infix(expression);
    }
  }

  void write_all(std::string_view open, std::span<const Expression> parts,
                 std::string_view separator, std::string_view close) {
    text_ += open;
    for (const Expression& part : parts) {
      text_ += &part == parts.data() ? "" : separator;
      write(part);
    }
    text_ += close;
  }

  void write_binder(const Expression& binder) {
    text_ += type_of(binder.form).sign;
    const Expression* body = &binder;
    for (; body->form == binder.form; body = &body->parts[1]) {
      text_.append(body == &binder ? "" : " ").append(name_of(body->parts[0]));
    }
    text_ += '.';
    write(*body);
    for (const Expression* inner = &binder; inner != body; inner = &inner->parts[1]) {
      in_use_.erase(name_of(inner->parts[0]));
    }
  }

  void write_infix(const Expression& expression) {
    text_ += '(';
    write_operands(expression);
    text_ += ')';
  }

  void write_operands(const Expression& expression) {
    const Form form = expression.form;
    const bool is_associative =
        form == Form::conjunction || form == Form::disjunction || form == Form::merge;
    for (const Expression& part : expression.parts) {
      text_ += &part == expression.parts.data() ? "" : type_of(form).sign;
      is_associative&& part.form == form ? write_operands(part) : write(part);
    }
  }

  std::string text_;
  std::map<BoundId, std::string> names_;
  std::set<std::string> in_use_;
  std::size_t renamed_ = 0;
};

}  // namespace

Value to_value(const Expression& expression) { return Writer().value_of(expression); }

}  // namespace ffddm::logic
