#include "src/analysis/meanings/expressions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "runtime/lcgr/formats/misread.hpp"
#include "src/readers/nltk/expressions.hpp"

namespace ffddm::meanings {
namespace {

class FormulaWriter {
 public:
  explicit FormulaWriter(const syntax::Tree& names) : names_(names) {}

  Formula write(const nltk::Value& expression) && {
    add(expression);
    return std::move(formula_);
  }

 private:
  void add(const nltk::Value& value) {
    if (value.kind != nltk::Kind::term) {
      add_name(value);
    } else if (value.form == logic::Form::name || value.form == logic::Form::variable) {
      add_name(value.parts.front());
    } else if (logic::is_binder(value.form)) {
      const syntax::NameId name = value.parts.front().name;
      const auto outer = numbers_.extract(name);
      numbers_[name] = count_++;
      add_form(value);
      numbers_.erase(name);
      if (outer) {
        numbers_[name] = outer.mapped();
      }
    } else {
      if (value.form == logic::Form::drs) {
        for (const nltk::Value& referent : value.parts.front().parts) {
          numbers_[referent.name] = count_++;
        }
      }
      add_form(value);
    }
  }

  void add_form(const nltk::Value& value) {
    if (is_lasting(value.form)) {
      formula_.forms.push_back(value.form);
    }
    formula_.key += fmt::format("({} ", logic::type_of(value.form).name);
    for (const nltk::Value& part : value.parts) {
      add(part);
    }
    formula_.key += ')';
  }

  void add_name(const nltk::Value& value) {
    const std::string_view name = names_.text(value.name);
    if (value.is_variable() || is_logic_variable(name) || numbers_.contains(value.name)) {
      const auto [known, is_new] = numbers_.try_emplace(value.name, count_);
      count_ += is_new ? 1 : 0;
      formula_.key += fmt::format("{} ", known->second);
    } else {
      formula_.key += fmt::format("'{} ", name);
      formula_.constants.emplace_back(name);
    }
  }

  const syntax::Tree& names_;
  std::map<syntax::NameId, std::size_t> numbers_;
  std::size_t count_ = 0;
  Formula formula_;
};

}  // namespace

bool is_logic_variable(std::string_view name) {
  const auto is_letter = [](char byte) { return (byte | ' ') >= 'a' && (byte | ' ') <= 'z'; };
  return name.starts_with('@') || (!name.empty() && is_letter(name.front()) &&
                                   name.find_first_not_of("0123456789", 1) == name.npos);
}

Formula read_formula(std::string_view text) {
  std::string line = fmt::format("<{}>", text);
  std::ranges::replace(line, '\n', ' ');
  syntax::Report report;
  nltk::Lines lines(report.add_source("", line));
  lines.advance();
  const bool has_box = line.find("([") != std::string::npos;
  syntax::Tree names;
  try {
    return FormulaWriter(names).write(nltk::read_expression(
        lines.text().substr(1, text.size()),
        has_box ? nltk::Dialect::drt : nltk::Dialect::first_order, lines, names));
  } catch (const nltk::Fault& fault) {
    throw Misread(std::max<std::size_t>(fault.offset, 1) - 1, fault.message);
  }
}

}  // namespace ffddm::meanings
