#include "tests/random/conditions.hpp"

#include <fmt/format.h>

#include <utility>

namespace oracle {
namespace {

constexpr std::size_t kMaxDepth = 2;

}  // namespace

ConditionWriter::ConditionWriter(const Recipe& recipe, const Sorts& sorts, Dice& dice,
                                 std::vector<Slot> variables, std::vector<Callable> macros,
                                 std::size_t link)
    : recipe_(recipe),
      sorts_(sorts),
      dice_(dice),
      variables_(std::move(variables)),
      macros_(std::move(macros)),
      link_(link) {}

std::string ConditionWriter::conditions(std::size_t count, std::size_t depth) {
  std::string text;
  for (; count > 0; --count) {
    text += " (" + condition(depth) + ")";
  }
  return text;
}

std::string ConditionWriter::facts(const std::string& sign) {
  std::string text;
  if (dice_.percent(recipe_.knot)) {
    const char* left = dice_.pick({"", "", " left", " right"});
    const char* right = dice_.pick({"", "", " left", " right", " left right"});
    const std::string tie = fmt::format("(<{0} agr{1}> = <{0} alt{2}>)", sign, left, right);
    text = dice_.percent(25) ? " (or " + tie + conditions(1) + ")" : " " + tie;
  }
  for (const Slot& feature : sorts_.features.at(Sort::sign)) {
    const std::string steps = sign + " " + feature.name;
    if (feature.sort == Sort::structure && dice_.percent(60)) {
      for (const Slot& inner : sorts_.features.at(Sort::structure)) {
        text +=
            dice_.percent(recipe_.fact * 2 / 3) ? fact(steps + " " + inner.name, inner.sort) : "";
      }
    } else if (dice_.percent(feature.sort == Sort::list ? 90 : recipe_.fact)) {
      text += fact(steps, feature.sort);
    }
  }
  return text;
}

std::string ConditionWriter::fact(const std::string& steps, Sort sort) {
  return fmt::format(" (<{}> = {})", steps, sort == Sort::list ? closed_list(0) : value(sort));
}

std::string ConditionWriter::agreement(bool between_daughters) {
  const std::size_t daughters = variables_.size() - 1;
  const std::size_t one = dice_.between(1, daughters);
  const std::size_t other = between_daughters && daughters > 1
                                ? (one - 1 + dice_.between(1, daughters - 1)) % daughters + 1
                                : 0;
  if (dice_.percent(recipe_.knot / 2)) {
    return fmt::format(fmt::runtime(dice_.pick({" (<{0} agr> = <{1} agr> <{0} alt> = <{1} alt>)",
                                                " (<{0} agr> = <{1} alt> <{0} alt> = <{1} agr>)"})),
                       variables_[one].name, variables_[other].name);
  }
  const Path left = walk(variables_[one]);
  Path right = walk(variables_[other]);
  if (right.sort != left.sort || dice_.percent(40)) {
    right.text = "<" + variables_[other].name + left.text.substr(1 + variables_[one].name.size());
  }
  if (left.sort == Sort::list && recipe_.recursion != Recipe::Recursion::none &&
      !recipe_.unfoldable) {
    return "";
  }
  return fmt::format(" ({} = {})", left.text, right.text);
}

std::string ConditionWriter::condition(std::size_t depth) {
  if (dice_.percent(recipe_.contradiction)) {
    return contradiction();
  }
  if (!macros_.empty() && dice_.percent(recipe_.call)) {
    return call();
  }
  if (depth < kMaxDepth && dice_.percent(recipe_.junction)) {
    const std::string keyword = dice_.percent(depth == 0 ? 85 : 40) ? "or" : "and";
    return keyword + conditions(dice_.pick({1U, 2U, 2U, 2U, 3U}), depth + 1);
  }
  std::string text = equation();
  if (dice_.percent(depth == 0 ? 15 : 35)) {
    text += " " + equation();
  }
  return text;
}

std::string ConditionWriter::equation() {
  // No throw without differences, which would change the grammar that each seed gives.
  if (recipe_.difference > 0 && dice_.percent(recipe_.difference)) {
    return difference();
  }
  const Path start = any_path();
  std::string left = dice_.percent(4) ? value(start.sort) : start.text;
  std::optional<std::string> right = dice_.percent(link_) ? path(start.sort) : std::nullopt;
  if (!right || (*right == left && dice_.percent(90))) {
    right = value(start.sort);
  }
  return dice_.percent(15) ? *right + " = " + left : left + " = " + *right;
}

std::string ConditionWriter::difference() {
  const Path start = any_path();
  if (recipe_.bare_differences) {
    const std::string one = type_name(start.sort);
    return start.text + " != " +
           (dice_.percent(30) ? fmt::format("{{{} {}}}", one, type_name(start.sort)) : one);
  }
  std::optional<std::string> other = dice_.percent(55) ? path(start.sort) : std::nullopt;
  if (!other || *other == start.text) {
    other = value(start.sort, 1);
  }
  return dice_.percent(15) ? *other + " != " + start.text : start.text + " != " + *other;
}

std::string ConditionWriter::type_name(Sort sort) {
  return dice_.pick(sorts_.types.at(sort == Sort::list ? Sort::atom : sort)).any_value();
}

/// Equations that cannot hold: directly, through a local, through a choice, or for a cycle.
std::string ConditionWriter::contradiction() {
  const std::string place = any_path().text;
  switch (dice_.below(4)) {
    case 0:
      return fmt::format("{0} = yes {0} = no", place);
    case 1:
      return fmt::format("{} = ?no ?no = yes ?no = [cat: _]", place);
    case 2:
      return fmt::format("{0} = {{yes no}} {{maybe (list)}} = {0}", place);
    default:
      return fmt::format("{0} = ?no ?no = {{[cat: {0}] (list _ {0})}}", place);
  }
}

std::string ConditionWriter::call() {
  const Callable macro = dice_.pick(macros_);
  std::string text = macro.name;
  for (const Sort sort : macro.parameters) {
    std::string next = argument(sort);
    if (sort == Sort::list && !recipe_.unfoldable && text.find(next) != std::string::npos) {
      next = closed_list(0);
    }
    text += " " + next;
  }
  return text;
}

std::string ConditionWriter::argument(Sort sort) {
  const std::optional<std::string> place = dice_.percent(80) ? path(sort) : std::nullopt;
  return place ? *place : value(sort, 1);
}

ConditionWriter::Path ConditionWriter::any_path() {
  if (variables_.empty() && locals_.empty()) {
    local(Sort::structure);
  }
  const bool from_local = variables_.empty() || (!locals_.empty() && dice_.percent(25));
  return walk(dice_.pick(from_local ? locals_ : variables_));
}

ConditionWriter::Path ConditionWriter::walk(const Slot& start) {
  std::string steps = start.name;
  Sort sort = start.sort;
  for (std::size_t length = 0; length < 4 && sort != Sort::atom; ++length) {
    const std::size_t go_on = sort == Sort::sign ? (length == 0 ? 95 : 70) : 50;
    if (!dice_.percent(sort == Sort::list ? 15 : go_on)) {
      break;
    }
    const Slot feature = dice_.pick(sorts_.features.at(sort));
    steps += " " + feature.name;
    sort = feature.sort;
  }
  return {"<" + steps + ">", sort};
}

std::optional<std::string> ConditionWriter::path(Sort sort) {
  for (std::size_t tries = 0; tries < 12; ++tries) {
    const Path candidate = any_path();
    if (candidate.sort == sort || dice_.percent(recipe_.wrong_sort)) {
      return candidate.text;
    }
  }
  return std::nullopt;
}

std::string ConditionWriter::local(Sort sort) {
  const std::size_t number = dice_.pick({0U, 0U, 1U});
  locals_.push_back({fmt::format("?{}{}", "afsl"[static_cast<int>(sort)], number), sort});
  return locals_.back().name;
}

std::string ConditionWriter::value(Sort sort, std::size_t depth) {
  if (dice_.percent(recipe_.wrong_sort)) {
    sort = dice_.pick({Sort::atom, Sort::structure, Sort::sign});
  }
  if (dice_.percent(recipe_.any) || (depth > kMaxDepth && sort != Sort::atom)) {
    return "_";
  }
  if (dice_.percent(recipe_.local)) {
    return local(sort);
  }
  if (depth <= kMaxDepth && dice_.percent(recipe_.choice)) {
    std::string items;
    for (std::size_t left = dice_.pick({1U, 2U, 2U, 2U, 2U, 3U, 3U}); left > 0; --left) {
      items += " " + value(sort, depth + 1);
    }
    return "{" + items + "}";
  }
  if (depth > 0 && dice_.percent(link_ / 2)) {
    return path(sort).value_or("_");
  }
  return sort == Sort::list ? list(depth) : constant(sort, depth);
}

std::string ConditionWriter::constant(Sort sort, std::size_t depth) {
  const SortedType type = dice_.pick(sorts_.types.at(sort));
  if (type.features.empty()) {
    if (type.declared && dice_.percent(20)) {
      return "[" + type.name + "]";
    }
    return dice_.percent(10) ? '"' + type.name + '"' : type.name;
  }
  const bool typed = dice_.percent(60);
  std::string text = typed ? type.name : "";
  for (const Slot& feature : sorts_.features.at(sort)) {
    if ((!typed || type.features.contains(feature.name)) && dice_.percent(typed ? 35 : 55)) {
      text += fmt::format(" {}: {}", feature.name, value(feature.sort, depth + 1));
    }
  }
  return "[" + text + "]";
}

std::string ConditionWriter::closed_list(std::size_t depth) {
  std::string text = "(list";
  for (std::size_t left = dice_.pick({0U, 0U, 1U, 1U, 1U, 2U, 2U, 3U}); left > 0; --left) {
    text += " " + value(sorts_.element, depth + 1);
  }
  return text + ")";
}

std::string ConditionWriter::list(std::size_t depth) {
  if (dice_.percent(70)) {
    return closed_list(depth);
  }
  const std::string first = value(sorts_.element, depth + 1);
  return fmt::format("(list {} | {})", first, dice_.percent(40) ? "_" : argument(Sort::list));
}

}  // namespace oracle
