#include "tests/random/survey.hpp"

#include <algorithm>

namespace oracle {
namespace {

/// At any depth.
template <typename Test>
bool any_condition(const std::vector<Condition>& conditions, const Test& test) {
  return std::ranges::any_of(conditions, [&](const Condition& each) {
    return test(each) || any_condition(each.parts, test);
  });
}

bool states_difference(const Definition& definition) {
  return any_condition(definition.conditions, [](const Condition& each) {
    return std::ranges::count(each.unequal, true) > 0;
  });
}

bool escapes(VariableId variable, const Value& value, const Value& home, bool at_home) {
  if (value.kind == Value::Kind::path) {
    return value.variable == variable && !(at_home && value.features.empty());
  }
  return std::ranges::any_of(value.items, [&](const Value& item) {
    return escapes(variable, item, home, at_home || &value == &home);
  });
}

}  // namespace

bool has_differences(const Model& model) {
  const auto in_form = [](const auto& form) { return states_difference(form.definition); };
  return std::ranges::any_of(model.rules, in_form) || std::ranges::any_of(model.entries, in_form) ||
         std::ranges::any_of(model.macros, in_form) ||
         std::ranges::any_of(model.constraints, in_form) ||
         std::ranges::any_of(model.starts, states_difference);
}

bool has_calls(const Definition& definition) {
  return any_condition(definition.conditions,
                       [](const Condition& each) { return each.kind == Condition::Kind::call; });
}

bool is_confined(VariableId variable, const Value& value, const Definition& definition) {
  const auto uses_it = [&](const Condition& condition) {
    return std::ranges::any_of(
        condition.values, [&](const Value& each) { return escapes(variable, each, value, false); });
  };
  return definition.variables[variable].starts_with('?') &&
         !any_condition(definition.conditions, uses_it);
}

}  // namespace oracle
