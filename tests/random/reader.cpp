#include "tests/random/reader.hpp"

#include <algorithm>
#include <stdexcept>

namespace oracle {
namespace {

/// `->` and `!=` are tokens, and a string keeps its quotes.
std::vector<std::string> tokens_of(std::string_view text) {
  std::vector<std::string> tokens;
  while (!text.empty()) {
    std::size_t length = std::max<std::size_t>(1, text.find_first_of(" \n()<>[]{}=:|"));
    if (text.starts_with('"')) {
      length = text.find('"', 1) + 1;
    } else if (text.starts_with("->") || text.starts_with("!=")) {
      length = 2;
    }
    if (text[0] != ' ' && text[0] != '\n') {
      tokens.emplace_back(text.substr(0, length));
    }
    text.remove_prefix(std::min(length, text.size()));
  }
  return tokens;
}

std::size_t intern(std::vector<std::string>& names, const std::string& name) {
  const auto index = static_cast<std::size_t>(std::ranges::find(names, name) - names.begin());
  if (index == names.size()) {
    names.push_back(name);
  }
  return index;
}

std::string unquoted(const std::string& token) {
  return token.starts_with('"') ? token.substr(1, token.size() - 2) : token;
}

class Reader {
 public:
  explicit Reader(std::string_view text) : tokens_(tokens_of(text)) {}

  Model read() {
    while (position_ < tokens_.size()) {
      expect("(");
      read_form(take());
    }
    return model_;
  }

 private:
  [[nodiscard]] const std::string& peek(std::size_t ahead = 0) const {
    return tokens_.at(position_ + ahead);
  }
  const std::string& take() { return tokens_.at(position_++); }

  bool accept(std::string_view token) {
    const bool found = peek() == token;
    position_ += found ? 1 : 0;
    return found;
  }

  void expect(const std::string& token) {
    if (!accept(token)) {
      throw std::invalid_argument("expected " + token + " before " + peek());
    }
  }

  TypeId read_type() {
    const std::string name = unquoted(take());
    const auto found = std::ranges::find(model_.types, name, &Type::name);
    const auto type = static_cast<TypeId>(found - model_.types.begin());
    if (type == model_.types.size()) {
      model_.types.push_back({name});
    }
    return type;
  }

  FeatureId read_feature() { return intern(model_.features, take()); }
  VariableId read_variable() { return intern(variables_, take()); }

  void read_form(const std::string& keyword) {
    variables_.clear();
    if (keyword == "deftype") {
      read_deftype();
    } else if (keyword == "defrule") {
      read_defrule();
    } else if (keyword == "defword") {
      model_.entries.push_back({split_words(unquoted(take())), read_definition()});
    } else if (keyword == "defddmacro") {
      model_.macros.push_back({take(), read_definition()});
    } else if (keyword == "defconstraint") {
      model_.constraints.push_back({read_type(), read_definition()});
    } else {
      model_.starts.push_back(read_definition());
    }
  }

  void read_deftype() {
    const TypeId id = read_type();
    Type type{model_.types[id].name, true};
    if (accept(":")) {
      expect("isa");
      const bool several = accept("(");
      do {
        type.parents.push_back(read_type());
      } while (several && !accept(")"));
    }
    while (!accept(")")) {
      type.features.push_back(read_feature());
    }
    model_.types[id] = type;
  }

  void read_defrule() {
    Rule rule{take()};
    expect("(");
    read_variable();
    expect("->");
    while (!accept(")")) {
      rule.daughters.push_back(peek().starts_with('"') ? Daughter{split_words(unquoted(take()))}
                                                       : Daughter{{}, read_variable()});
    }
    rule.definition = read_body();
    model_.rules.push_back(rule);
  }

  Definition read_definition() {
    expect("(");
    while (!accept(")")) {
      read_variable();
    }
    return read_body();
  }

  Definition read_body() {
    std::vector<Condition> conditions = read_conditions();
    return {variables_, std::move(conditions)};
  }

  std::vector<Condition> read_conditions() {
    std::vector<Condition> conditions;
    while (!accept(")")) {
      expect("(");
      conditions.push_back(read_condition());
    }
    return conditions;
  }

  Condition read_condition() {
    if (peek(1) == "=" || peek(1) == "!=" ||
        std::string_view("<[{(").find(peek()[0]) != std::string_view::npos) {
      return read_equations();
    }
    if (accept("or")) {
      return {.kind = Condition::Kind::any_of, .parts = read_conditions()};
    }
    if (accept("and")) {
      return {.kind = Condition::Kind::all_of, .parts = read_conditions()};
    }
    return {.kind = Condition::Kind::call, .macro = take(), .values = read_values(")")};
  }

  Condition read_equations() {
    Condition condition;
    while (!accept(")")) {
      condition.values.push_back(read_value());
      condition.unequal.push_back(peek() == "!=");
      expect(condition.unequal.back() ? "!=" : "=");
      condition.values.push_back(read_value());
    }
    return condition;
  }

  std::vector<Value> read_values(std::string_view closer) {
    std::vector<Value> values;
    while (!accept(closer)) {
      values.push_back(read_value());
    }
    return values;
  }

  Value read_value() {
    if (accept("_")) {
      return {};
    }
    if (accept("<")) {
      return read_path();
    }
    if (accept("[")) {
      return read_structure();
    }
    if (accept("(")) {
      return read_list();
    }
    if (accept("{")) {
      return {.kind = Value::Kind::choice, .items = read_values("}")};
    }
    if (peek().starts_with('?')) {
      return {.kind = Value::Kind::path, .variable = read_variable()};
    }
    const bool quoted = peek().starts_with('"');
    return {.kind = Value::Kind::atom, .type = read_type(), .quoted = quoted};
  }

  Value read_path() {
    Value path{.kind = Value::Kind::path, .variable = read_variable()};
    while (!accept(">")) {
      path.features.push_back(read_feature());
    }
    return path;
  }

  Value read_structure() {
    Value structure{.kind = Value::Kind::structure};
    if (peek() != "]" && peek(1) != ":") {
      structure.type = read_type();
    }
    while (!accept("]")) {
      structure.features.push_back(read_feature());
      expect(":");
      structure.items.push_back(read_value());
    }
    return structure;
  }

  Value read_list() {
    Value list{.kind = Value::Kind::list};
    expect("list");
    while (!accept(")")) {
      list.open = accept("|");
      list.items.push_back(read_value());
    }
    return list;
  }

  std::vector<std::string> tokens_;
  std::size_t position_ = 0;
  Model model_;
  /// Of the form being read.
  std::vector<std::string> variables_;
};

}  // namespace

Model read_model(std::string_view text) { return Reader(text).read(); }

Words split_words(std::string_view text) { return tokens_of(text); }

}  // namespace oracle
