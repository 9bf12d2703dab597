#include "src/readers/nltk/grammar.hpp"

#include <algorithm>
#include <map>

#include "src/syntax/spelling.hpp"

namespace ffddm::nltk {
namespace {

void find_positions(const Value& value, NameId variable, Position& here,
                    std::vector<Position>& found) {
  if (value.is_variable() && value.name == variable) {
    found.push_back(here);
  } else if (value.has_features()) {
    for (const Value& part : value.parts) {
      here.path.push_back(part.feature);
      find_positions(part, variable, here, found);
      here.path.pop_back();
    }
  }
}

void append_text(std::string& text, const Value& value, const Grammar& grammar);

void append_structure(std::string& text, const Value& structure, const Grammar& grammar) {
  std::vector<const Value*> parts;
  for (const Value& part : structure.parts) {
    if (part.feature == grammar.type_feature && part.kind == Kind::string &&
        is_plain_name(grammar.tree.text(part.name))) {
      text += grammar.tree.text(part.name);
    } else {
      parts.push_back(&part);
    }
  }
  std::ranges::sort(parts, {}, &Value::feature);
  text += '[';
  for (const Value* part : parts) {
    text.append(part == parts.front() ? "" : ", ").append(grammar.tree.text(part->feature)) += '=';
    append_text(text, *part, grammar);
  }
  text += ']';
}

void append_text(std::string& text, const Value& value, const Grammar& grammar) {
  if (value.is_tagged()) {
    text.append("(").append(grammar.tree.text(value.name)) += ')';
  }
  if (value.kind == Kind::string) {
    text += as_string(grammar.tree.text(value.name));
  } else if (value.is_atom() || value.is_variable()) {
    text.append(value.is_variable() ? "?" : "").append(grammar.tree.text(value.name));
  } else if (value.kind == Kind::structure) {
    append_structure(text, value, grammar);
  } else {
    text.append(value.kind == Kind::list ? "list" : logic::type_of(value.form).name) += '(';
    for (const Value& part : value.parts) {
      text += &part == value.parts.data() ? "" : ", ";
      append_text(text, part, grammar);
    }
    text += ')';
  }
}

}  // namespace

const Value* Value::find(NameId wanted) const {
  const auto part = std::ranges::find(parts, wanted, &Value::feature);
  return part == parts.end() ? nullptr : &*part;
}

bool has_variables(const Value& value) {
  return value.is_variable() || std::ranges::any_of(value.parts, has_variables);
}

std::size_t count_uses(const Value& value, NameId variable) {
  std::size_t uses = value.is_variable() && value.name == variable ? 1 : 0;
  for (const Value& part : value.parts) {
    uses += value.has_features() ? count_uses(part, variable) : 0;
  }
  return uses;
}

bool is_constant(const Value& value) {
  return !value.is_variable() && !value.has_features() &&
         std::ranges::all_of(value.parts, is_constant);
}

std::vector<Position> Production::positions_of(NameId variable) const {
  std::vector<Position> found;
  for (Position here{0}; here.daughter < daughters.size(); ++here.daughter) {
    find_positions(daughters[here.daughter], variable, here, found);
  }
  std::ranges::sort(found);
  return found;
}

bool Production::has_tags() const {
  bool found = false;
  for_each_category(*this, [&](const Value& nonterminal) {
    for_each_value(nonterminal, [&](const Value& value) { found |= value.is_tagged(); });
  });
  return found;
}

Value Grammar::boolean(bool truth, Location at) const {
  return {Kind::boolean, at, tree.intern(truth ? "1" : "0")};
}

std::string Grammar::text_of(const Value& value) const {
  std::string text;
  append_text(text, value, *this);
  return text;
}

void Grammar::sort_without_repeats(std::vector<Value>& values) const {
  std::map<std::string, Value> by_text;
  for (Value& each : values) {
    std::string text = text_of(each);
    by_text.try_emplace(std::move(text), std::move(each));
  }
  values.clear();
  for (auto& [text, each] : by_text) {
    values.push_back(std::move(each));
  }
}

std::string Grammar::text_of(const Production& production) const {
  std::string text = text_of(production.mother) + " ->";
  for (const Value& daughter : production.daughters) {
    append_text(text += ' ', daughter, *this);
  }
  return text;
}

}  // namespace ffddm::nltk
