#include "tests/random/printer.hpp"

#include <fmt/format.h>

namespace oracle {
namespace {

std::string in_quotes(const std::string& text) { return '"' + text + '"'; }

/// Prints the parts of one definition.
class Printer {
 public:
  Printer(const Model& model, const Definition& definition)
      : model_(model), definition_(definition) {}

  [[nodiscard]] std::string conditions(const std::vector<Condition>& conditions) const {
    std::string text;
    for (const Condition& each : conditions) {
      text += " (" + condition(each) + ")";
    }
    return text;
  }

 private:
  [[nodiscard]] std::string condition(const Condition& condition) const {
    if (condition.kind == Condition::Kind::any_of) {
      return "or" + conditions(condition.parts);
    }
    if (condition.kind == Condition::Kind::all_of) {
      return "and" + conditions(condition.parts);
    }
    Words parts = values(condition.values);
    if (condition.kind == Condition::Kind::call) {
      parts.insert(parts.begin(), condition.macro);
      return join(parts);
    }
    for (std::size_t left = 0; left < parts.size(); left += 2) {
      parts[left] += condition.is_difference(left / 2) ? " !=" : " =";
    }
    return join(parts);
  }

  [[nodiscard]] Words values(const std::vector<Value>& values) const {
    Words parts;
    for (const Value& each : values) {
      parts.push_back(value(each));
    }
    return parts;
  }

  [[nodiscard]] std::string value(const Value& value) const {
    const std::string type = value.type ? model_.types[*value.type].name : "";
    switch (value.kind) {
      case Value::Kind::any:
        break;
      case Value::Kind::path:
        return path(value);
      case Value::Kind::atom:
        return value.quoted ? in_quotes(type) : type;
      case Value::Kind::structure:
        return structure(type, value);
      case Value::Kind::choice:
        return "{" + join(values(value.items)) + "}";
      case Value::Kind::list:
        return list(value);
    }
    return "_";
  }

  [[nodiscard]] std::string path(const Value& path) const {
    Words steps{definition_.variables[path.variable]};
    for (const FeatureId feature : path.features) {
      steps.push_back(model_.features[feature]);
    }
    return steps.size() == 1 && steps[0].starts_with('?') ? steps[0] : "<" + join(steps) + ">";
  }

  [[nodiscard]] std::string structure(const std::string& type, const Value& structure) const {
    Words parts = values(structure.items);
    for (std::size_t i = 0; i < parts.size(); ++i) {
      parts[i] = model_.features[structure.features[i]] + ": " + parts[i];
    }
    if (!type.empty()) {
      parts.insert(parts.begin(), type);
    }
    return "[" + join(parts) + "]";
  }

  [[nodiscard]] std::string list(const Value& list) const {
    Words parts = values(list.items);
    if (list.open) {
      parts.insert(parts.end() - 1, "|");
    }
    parts.insert(parts.begin(), "list");
    return "(" + join(parts) + ")";
  }

  const Model& model_;
  const Definition& definition_;
};

std::string print_type(const Model& model, const Type& type) {
  Words parts{"deftype", type.name};
  Words parents;
  for (const TypeId parent : type.parents) {
    parents.push_back(model.types[parent].name);
  }
  if (!parents.empty()) {
    parts.push_back(":isa " + (parents.size() == 1 ? parents[0] : "(" + join(parents) + ")"));
  }
  for (const FeatureId feature : type.features) {
    parts.push_back(model.features[feature]);
  }
  return "(" + join(parts) + ")\n";
}

std::string print_rule(const Model& model, const Rule& rule) {
  const std::vector<std::string>& variables = rule.definition.variables;
  Words parts{variables[0], "->"};
  for (const Daughter& daughter : rule.daughters) {
    parts.push_back(daughter.words.empty() ? variables[daughter.variable]
                                           : in_quotes(join(daughter.words)));
  }
  return fmt::format("(defrule {} ({}){})\n", rule.name, join(parts),
                     print(model, rule.definition));
}

std::string print_form(const Model& model, const std::string& head, const Definition& definition) {
  Words parameters = definition.variables;
  std::erase_if(parameters, [](const std::string& name) { return name.starts_with('?'); });
  return fmt::format("({} ({}){})\n", head, join(parameters), print(model, definition));
}

}  // namespace

std::string print(const Model& model) {
  std::string text;
  for (const Type& type : model.types) {
    text += type.declared ? print_type(model, type) : "";
  }
  for (const auto& [type, definition] : model.constraints) {
    text += print_form(model, "defconstraint " + model.types[type].name, definition);
  }
  for (const Rule& rule : model.rules) {
    text += print_rule(model, rule);
  }
  for (const Entry& entry : model.entries) {
    const std::string word =
        entry.words.size() == 1 ? entry.words[0] : in_quotes(join(entry.words));
    text += print_form(model, "defword " + word, entry.definition);
  }
  for (const Macro& macro : model.macros) {
    text += print_form(model, "defddmacro " + macro.name, macro.definition);
  }
  for (const Definition& start : model.starts) {
    text += print_form(model, "defstart", start);
  }
  return text;
}

std::string print(const Model& model, const Definition& definition) {
  return Printer(model, definition).conditions(definition.conditions);
}

std::string join(const Words& words) {
  std::string text;
  for (const std::string& word : words) {
    text += (text.empty() ? "" : " ") + word;
  }
  return text;
}

}  // namespace oracle
