#include "tests/random/shrinker.hpp"

#include <algorithm>
#include <utility>

namespace oracle {
namespace {

/// Numbers all the small cuts that can be made in an example, and makes one of them. Each method
/// returns whether it did.
class Cutter {
 public:
  explicit Cutter(std::size_t number) : left_(number) {}

  bool cut(Counterexample& example) {
    Model& model = example.model;
    const auto in_form = [&](auto& form) { return cut(form.definition.conditions); };
    return drop(example.sentences, 1) ||
           std::ranges::any_of(example.sentences, [&](Words& words) { return drop(words, 1); }) ||
           drop(model.rules) || drop(model.entries) || drop(model.starts) || drop(model.macros) ||
           drop(model.constraints) || std::ranges::any_of(model.constraints, in_form) ||
           std::ranges::any_of(model.rules, in_form) ||
           std::ranges::any_of(model.entries, in_form) ||
           std::ranges::any_of(model.macros, in_form) ||
           std::ranges::any_of(model.starts,
                               [&](Definition& start) { return cut(start.conditions); }) ||
           std::ranges::any_of(model.types, [&](Type& type) { return cut(type); });
  }

 private:
  bool now() { return left_-- == 0; }

  /// Drops an item, leaving at least `least`.
  template <typename Item>
  bool drop(std::vector<Item>& items, std::size_t least = 0) {
    for (auto item = items.begin(); items.size() > least && item != items.end(); ++item) {
      if (now()) {
        items.erase(item);
        return true;
      }
    }
    return false;
  }

  /// Replaces the whole by one of its parts.
  template <typename Item>
  bool lift(Item& whole, const std::vector<Item>& parts) {
    for (const Item& part : parts) {
      if (now()) {
        whole = Item(part);
        return true;
      }
    }
    return false;
  }

  bool cut(Type& type) {
    if (type.declared && type.parents.empty() && type.features.empty() && now()) {
      type.declared = false;
      return true;
    }
    return type.declared && (drop(type.parents) || drop(type.features));
  }

  bool cut(std::vector<Condition>& conditions, std::size_t least = 0) {
    return drop(conditions, least) ||
           std::ranges::any_of(conditions, [&](Condition& each) { return cut(each); });
  }

  bool cut(Condition& condition) {
    return lift(condition, condition.parts) || cut(condition.parts, 1) ||
           (condition.kind == Condition::Kind::equations && drop_equation(condition)) ||
           cut(condition.values);
  }

  bool drop_equation(Condition& condition) {
    std::vector<Value>& values = condition.values;
    for (std::ptrdiff_t i = 0; values.size() > 2 && 2 * i < std::ssize(values); ++i) {
      if (now()) {
        condition.unequal.resize(values.size() / 2);
        condition.unequal.erase(condition.unequal.begin() + i);
        values.erase(values.begin() + 2 * i, values.begin() + 2 * i + 2);
        return true;
      }
    }
    return false;
  }

  bool cut(std::vector<Value>& values) {
    return std::ranges::any_of(values, [&](Value& each) { return cut(each); });
  }

  bool cut(Value& value) {
    if (value.kind != Value::Kind::any && now()) {
      value = {};
      return true;
    }
    switch (value.kind) {
      case Value::Kind::path:
        return drop(value.features);
      case Value::Kind::choice:
        return lift(value, value.items) || drop(value.items, 1) || cut(value.items);
      case Value::Kind::list:
        return drop(value.items, value.open ? 2 : 0) || cut(value.items);
      case Value::Kind::structure:
        return drop_pair(value) || cut(value.items);
      default:
        return false;
    }
  }

  bool drop_pair(Value& structure) {
    for (std::ptrdiff_t i = 0; i < std::ssize(structure.items); ++i) {
      if (now()) {
        structure.items.erase(structure.items.begin() + i);
        structure.features.erase(structure.features.begin() + i);
        return true;
      }
    }
    return false;
  }

  std::size_t left_;
};

/// A cut can leave a name undeclared, so an exception counts only if it ends in the same words.
bool alike(const Failure& left, const Failure& right) {
  const auto message = [](const Failure& failure) {
    const std::string line =
        failure.disagreement.actual.substr(0, failure.disagreement.actual.find('\n'));
    return failure.disagreement.check == "exception" ? line.substr(line.rfind(':') + 1) : "";
  };
  return left.variant == right.variant && left.disagreement.check == right.disagreement.check &&
         message(left) == message(right);
}

bool still_fails(Counterexample& example) {
  Solver solver(example.model);
  Enumerator enumerator(solver);
  Tally tally;
  const std::optional<Failure> failure = compare(solver, enumerator, example.sentences, tally);
  if (!failure || !alike(*failure, example.failure)) {
    return false;
  }
  example.failure = *failure;
  return true;
}

}  // namespace

Counterexample shrink(Counterexample example) {
  for (bool smaller = true; std::exchange(smaller, false);) {
    std::size_t number = 0;
    for (Counterexample trial = example; Cutter(number).cut(trial); trial = example) {
      if (still_fails(trial)) {
        example = std::move(trial);
        smaller = true;
      } else {
        ++number;
      }
    }
  }
  return example;
}

}  // namespace oracle
