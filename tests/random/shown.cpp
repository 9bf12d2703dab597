#include "tests/random/shown.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <stdexcept>

#include "tests/random/printer.hpp"

namespace oracle {
namespace {

using Shown = ffddm::Value;
using Conditions = std::vector<Condition>;

constexpr std::string_view kDifferenceMacro = "!=";

template <typename Iterator>
std::size_t index_of(Iterator found, Iterator begin, Iterator end, const std::string& name) {
  if (found == end) {
    throw std::invalid_argument("the grammar has no " + name);
  }
  return static_cast<std::size_t>(found - begin);
}

Condition equation(Value left, Value right) {
  return {.values = {std::move(left), std::move(right)}};
}

class Translator {
 public:
  explicit Translator(const Model& model) : model_(model) {}

  Definition translate(const ffddm::Features& features) {
    Conditions conditions;
    Value root = value(features.value, conditions);
    conditions.push_back(equation({.kind = Value::Kind::path}, std::move(root)));
    constrain(features.constraints, conditions);
    return {variables_, conditions};
  }

 private:
  [[nodiscard]] TypeId type(const std::string& name) const {
    const std::vector<Type>& types = model_.types;
    return index_of(std::ranges::find(types, name, &Type::name), types.begin(), types.end(), name);
  }

  [[nodiscard]] FeatureId feature(const std::string& name) const {
    const Words& features = model_.features;
    return index_of(std::ranges::find(features, name), features.begin(), features.end(), name);
  }

  /// The local for a tag, or a new one for 0.
  Value local(std::uint32_t tag = 0) {
    const std::string name =
        tag == 0 ? fmt::format("?v{}", variables_.size()) : fmt::format("?{}", tag);
    const auto index =
        static_cast<VariableId>(std::ranges::find(variables_, name) - variables_.begin());
    if (index == variables_.size()) {
      variables_.push_back(name);
    }
    return {.kind = Value::Kind::path, .variable = index};
  }

  /// Adds to `conditions` whatever cannot be said in place.
  Value value(const Shown& shown, Conditions& conditions) {
    Value content = untagged(shown, conditions);
    if (shown.tag == 0) {
      return content;
    }
    if (content.kind != Value::Kind::any) {
      conditions.push_back(equation(local(shown.tag), std::move(content)));
    }
    return local(shown.tag);
  }

  std::vector<Value> values(const std::vector<Shown>& shown, Conditions& conditions) {
    std::vector<Value> result;
    result.reserve(shown.size());
    for (const Shown& each : shown) {
      result.push_back(value(each, conditions));
    }
    return result;
  }

  Value untagged(const Shown& shown, Conditions& conditions) {
    switch (shown.kind) {
      case Shown::Kind::any:
      case Shown::Kind::expression:
      case Shown::Kind::reference:
        break;
      case Shown::Kind::atom:
        return {.kind = Value::Kind::atom, .type = type(shown.name)};
      case Shown::Kind::structure:
        return structure(shown, conditions);
      case Shown::Kind::list:
        return {.kind = Value::Kind::list,
                .items = values(shown.items, conditions),
                .open = shown.open};
      case Shown::Kind::choice:
        return choice(shown, conditions);
    }
    return {};
  }

  Value structure(const Shown& shown, Conditions& conditions) {
    Value result{.kind = Value::Kind::structure};
    for (const ffddm::Feature& each : shown.features) {
      result.features.push_back(feature(each.name));
      result.items.push_back(value(each.value, conditions));
    }
    if (shown.types.size() == 1) {
      result.type = type(shown.types[0]);
      return result;
    }
    Value types{.kind = Value::Kind::choice};
    for (const std::string& name : shown.types) {
      types.items.push_back({.kind = Value::Kind::structure, .type = type(name)});
    }
    Value whole = local();
    conditions.push_back({.values = {whole, result, whole, types}});
    return whole;
  }

  Value choice(const Shown& shown, Conditions& conditions) {
    Value chosen = local();
    Condition any{.kind = Condition::Kind::any_of};
    for (const Shown& item : shown.items) {
      Condition all{.kind = Condition::Kind::all_of};
      Value one = value(item, all.parts);
      all.parts.push_back(equation(chosen, std::move(one)));
      any.parts.push_back(std::move(all));
    }
    conditions.push_back(std::move(any));
    return chosen;
  }

  void constrain(const std::vector<ffddm::OpenConstraint>& constraints, Conditions& conditions) {
    for (const ffddm::OpenConstraint& constraint : constraints) {
      if (constraint.macro == kDifferenceMacro) {
        differ(constraint.arguments.at(0), constraint.arguments.at(1), conditions);
        continue;
      }
      std::vector<Value> arguments = values(constraint.arguments, conditions);
      if (constraint.truncated) {
        throw Unknown{};
      }
      if (constraint.macro.empty()) {
        conditions.push_back(disjunction(constraint, arguments));
      } else if (std::ranges::count(model_.macros, constraint.macro, &Macro::name) > 0) {
        conditions.push_back({Condition::Kind::call, constraint.macro, std::move(arguments)});
      } else {
        throw Unknown{};
      }
    }
  }

  void differ(const Shown& left, const Shown& right, Conditions& conditions) {
    // In a local, or a written left side would be taken for the pattern.
    const Value subject = local();
    Value content = value(left, conditions);
    // No difference from `_` is undecided, so that is a value of which nothing else is shown.
    const bool is_hidden = right.kind == Shown::Kind::any && right.tag == 0;
    Value other = is_hidden ? local() : pattern(right, conditions);
    conditions.push_back({.values = {subject, std::move(content), subject, std::move(other)},
                          .unequal = {false, true}});
  }

  /// Only what has a tag is a value. The rest stays in place, choices and all.
  Value pattern(const Shown& shown, Conditions& conditions) {
    if (shown.tag != 0 || (shown.items.empty() && shown.kind != Shown::Kind::structure)) {
      return value(shown, conditions);
    }
    Value result{.kind = shown.kind == Shown::Kind::list ? Value::Kind::list : Value::Kind::choice,
                 .open = shown.open};
    for (const Shown& item : shown.items) {
      result.items.push_back(pattern(item, conditions));
    }
    if (shown.kind != Shown::Kind::structure) {
      return result;
    }
    Value untyped{.kind = Value::Kind::structure};
    for (const ffddm::Feature& each : shown.features) {
      untyped.features.push_back(feature(each.name));
      untyped.items.push_back(pattern(each.value, conditions));
    }
    for (const std::string& name : shown.types) {
      result.items.emplace_back(untyped).type = type(name);
    }
    return shown.types.empty() ? untyped : result;
  }

  Condition disjunction(const ffddm::OpenConstraint& constraint,
                        const std::vector<Value>& arguments) {
    Condition any{.kind = Condition::Kind::any_of};
    for (const ffddm::Alternative& alternative : constraint.alternatives) {
      if (alternative.values.size() != arguments.size()) {
        throw std::invalid_argument("an alternative lacks a value for each argument");
      }
      Condition all{.kind = Condition::Kind::all_of};
      const std::vector<Value> row = values(alternative.values, all.parts);
      for (std::size_t i = 0; i < row.size(); ++i) {
        all.parts.push_back(equation(arguments[i], row[i]));
      }
      constrain(alternative.constraints, all.parts);
      any.parts.push_back(std::move(all));
    }
    return any;
  }

  const Model& model_;
  Words variables_{"it"};
};

bool is_resolved(const Shown& value) {
  return value.kind != Shown::Kind::choice && value.types.size() <= 1 &&
         std::ranges::all_of(value.items, [](const Shown& item) { return is_resolved(item); }) &&
         std::ranges::all_of(value.features,
                             [](const auto& each) { return is_resolved(each.value); });
}

void fingerprint(const Shown& value, std::string& text) {
  text += {'(', static_cast<char>('a' + static_cast<int>(value.kind)), value.open ? '|' : ' '};
  text += std::to_string(value.tag) + " " + value.name + join(value.types);
  for (const ffddm::Feature& feature : value.features) {
    fingerprint(feature.value, text += ":" + feature.name);
  }
  for (const Shown& item : value.items) {
    fingerprint(item, text);
  }
  text += ')';
}

void fingerprint(const std::vector<ffddm::OpenConstraint>& constraints, std::string& text) {
  for (const ffddm::OpenConstraint& constraint : constraints) {
    text += "<" + constraint.macro + (constraint.truncated ? "|" : "");
    for (const Shown& argument : constraint.arguments) {
      fingerprint(argument, text);
    }
    for (const ffddm::Alternative& alternative : constraint.alternatives) {
      for (const Shown& value : alternative.values) {
        fingerprint(value, text);
      }
      fingerprint(alternative.constraints, text);
      text += ';';
    }
    text += '>';
  }
}

std::string bracket(const std::string& head, std::size_t start, std::size_t end,
                    const std::string& children = "") {
  return fmt::format("({} {}-{}{})", head, start, end, children);
}

std::string word_head(const std::string& label, const std::string& word) {
  return label + (label.empty() ? "\"" : " \"") + word + '"';
}

std::string shape_of(const ffddm::Tree& tree, const ffddm::Node& node, bool with_rules) {
  if (node.kind != ffddm::Node::Kind::phrase) {
    return bracket(word_head(node.label, node.word), node.start, node.end);
  }
  std::string children;
  for (const std::size_t child : node.children) {
    children += " " + shape_of(tree, tree.nodes.at(child), with_rules);
  }
  return bracket(node.label + (with_rules ? ":" + node.rule : ""), node.start, node.end, children);
}

/// Moves `position` past the words.
std::string word_shape(const std::string& label, const Words& words, std::size_t& position) {
  position += words.size();
  return bracket(word_head(label, join(words)), position - words.size(), position);
}

std::string shape_of(const Derivation& tree, std::size_t& position, bool with_rules) {
  if (tree.entry != nullptr) {
    return word_shape(tree.entry->definition.variables[0], tree.entry->words, position);
  }
  const std::size_t start = position;
  std::string children;
  for (std::size_t i = 0; i < tree.daughters.size(); ++i) {
    children += " " + (tree.daughters[i] == nullptr
                           ? word_shape("", tree.rule->daughters[i].words, position)
                           : shape_of(*tree.daughters[i], position, with_rules));
  }
  const std::string& label = tree.rule->definition.variables[0];
  return bracket(label + (with_rules ? ":" + tree.rule->name : ""), start, position, children);
}

}  // namespace

Definition definition_of(const Model& model, const ffddm::Features& features) {
  return Translator(model).translate(features);
}

bool is_resolved(const ffddm::Features& features) {
  return is_resolved(features.value) &&
         std::ranges::all_of(features.constraints,
                             [](const auto& each) { return each.macro == kDifferenceMacro; });
}

std::string fingerprint(const ffddm::Features& features) {
  std::string text;
  fingerprint(features.value, text);
  fingerprint(features.constraints, text);
  return text;
}

std::string shape_of(const ffddm::Tree& tree, bool with_rules) {
  return shape_of(tree, tree.nodes.at(0), with_rules);
}

std::string shape_of(const Derivation& tree, bool with_rules) {
  std::size_t position = 0;
  return shape_of(tree, position, with_rules);
}

}  // namespace oracle
