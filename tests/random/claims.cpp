#include "tests/random/claims.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace oracle {
namespace {

using Word = Analysis::Word;

struct World {
  const Analysis& tree;
  /// The position of each variable.
  std::vector<int> bound;
};

template <typename Value>
struct Expression {
  std::string text;
  std::function<Value(const World&)> value;
};

using Test = Expression<bool>;
/// Nothing if there is no such word.
using Number = Expression<std::optional<int>>;
using Name = std::string Word::*;

const Word* word_of(const Number& position, const World& world) {
  return world.tree.word(position.value(world).value_or(0));
}

Test negation(const Test& test, std::string text) {
  return {std::move(text), [=](const World& world) { return !test.value(world); }};
}

class Writer {
 public:
  Writer(const std::vector<Analysis>& trees, const Marking& marking, Dice& dice)
      : trees_(trees), marking_(marking), dice_(dice) {}

  Test formula(std::size_t depth) {
    if (depth > 0 && variables_ < 3 && dice_.percent(variables_ == 0 ? 70 : 30)) {
      return quantified(depth);
    }
    if (depth == 0 || dice_.percent(15)) {
      return test();
    }
    const Test a = formula(depth - 1);
    const std::string how = dice_.pick({"and", "or", "implies", "implies", "not"});
    if (how == "not") {
      return negation(a, "not (" + a.text + ")");
    }
    const Test b = formula(depth - 1);
    return {fmt::format("({}) {} ({})", a.text, how, b.text), [=](const World& world) {
              return how == "and" ? a.value(world) && b.value(world)
                                  : a.value(world) == (how == "or") || b.value(world);
            }};
  }

 private:
  Test quantified(std::size_t depth) {
    const std::string how = dice_.pick({"all", "all", "some", "no"});
    const std::size_t variable = variables_++;
    const Test body = formula(depth - (dice_.percent(50) ? 1 : 0));
    --variables_;
    return {fmt::format("for {} V{}: {}", how, variable, body.text), [=](World world) {
              std::size_t good = 0;
              world.bound.push_back(0);
              for (const auto& word : world.tree.words) {
                world.bound.back() = word.first;
                good += body.value(world) ? 1 : 0;
              }
              return how == "all" ? good == world.tree.words.size() : (good > 0) == (how == "some");
            }};
  }

  Test test() {
    if (dice_.percent(15)) {
      return dice_.percent(70) ? rule() : derivation();
    }
    const std::size_t kind = dice_.below(marking_.entries.empty() ? 8 : 10);
    if (kind < 3) {
      return order();
    }
    if (kind < 6) {
      return kind == 3   ? naming("relation", &Word::relation)
             : kind == 4 ? naming("label", &Word::label)
                         : naming("form", &Word::form);
    }
    return kind < 8 ? span() : feature();
  }

  const Analysis& some_tree() { return trees_[dice_.below(trees_.size())]; }

  template <typename Items>
  auto some_of(const Items& items) {
    return *std::next(items.begin(), static_cast<std::ptrdiff_t>(dice_.below(items.size())));
  }

  int some_position() { return some_of(some_tree().words).first + (dice_.percent(10) ? 1 : 0); }

  Number word() {
    if (dice_.percent(30)) {
      const Number dependent = word();
      return {dependent.text + ".governor", [=](const World& world) {
                const Word* found = word_of(dependent, world);
                return found == nullptr ? std::nullopt : std::optional(found->governor);
              }};
    }
    if (variables_ > 0 && dice_.percent(85)) {
      const std::size_t variable = dice_.below(variables_);
      return {fmt::format("V{}", variable),
              [=](const World& world) { return world.bound[variable]; }};
    }
    const int position = some_position();
    return {fmt::format("word({})", position), [=](const World& world) {
              return world.tree.word(position) == nullptr ? std::nullopt : std::optional(position);
            }};
  }

  static Number constant(int number) {
    return {std::to_string(number), [=](const World&) { return number; }};
  }

  static Number last_of(const Number& position, std::string text) {
    return {std::move(text), [=](const World& world) {
              const Word* found = word_of(position, world);
              return found == nullptr ? std::nullopt : std::optional(found->last);
            }};
  }

  Number number() {
    Number base = word();
    if (dice_.percent(15)) {
      base = last_of(base, base.text + ".last");
    }
    if (!dice_.percent(15)) {
      return base;
    }
    const int offset = dice_.pick({-1, 1});
    return {base.text + (offset < 0 ? " - 1" : " + 1"), [=](const World& world) {
              const std::optional<int> value = base.value(world);
              return value ? std::optional(*value + offset) : value;
            }};
  }

  Test order() {
    Number a = number();
    Number b = dice_.percent(35) ? constant(some_position() - 1) : number();
    if (dice_.percent(20)) {
      std::swap(a, b);
    }
    const std::string how = dice_.pick({"=", "=", "=", "!=", "<", "<=", ">", ">="});
    return {a.text + " " + how + " " + b.text, [=](const World& world) {
              const std::optional<int> x = a.value(world);
              const std::optional<int> y = b.value(world);
              if (how == "!=") {
                return !x || !y || *x != *y;
              }
              return x && y && how.find(*x < *y ? '<' : *x > *y ? '>' : '=') != std::string::npos;
            }};
  }

  Test naming(const std::string& property, Name name) {
    const Number a = word();
    const auto name_at = [=](const Number& position, const World& world) {
      const Word* found = word_of(position, world);
      return found == nullptr ? "" : found->*name;
    };
    const std::string one = some_of(some_tree().words).second.*name;
    const std::string two = some_of(some_tree().words).second.*name;
    if (one.empty() || two.empty() || dice_.percent(25)) {
      const Number b = word();
      return {fmt::format("{0}.{1} = {2}.{1}", a.text, property, b.text), [=](const World& world) {
                return !name_at(a, world).empty() && name_at(a, world) == name_at(b, world);
              }};
    }
    const bool is_in = dice_.percent(70);
    return {fmt::format(R"({}.{} {} {{"{}", "{}"}})", a.text, property, is_in ? "in" : "not in",
                        one, two),
            [=](const World& world) {
              return is_in == (name_at(a, world) == one || name_at(a, world) == two);
            }};
  }

  Test span() {
    const auto seen = some_of(some_tree().spans);
    const std::string label = dice_.percent(75) ? std::get<0>(seen) : "";
    const Number first = dice_.percent(50) ? constant(std::get<1>(seen)) : word();
    Number last = constant(std::get<2>(seen));
    if (dice_.percent(40)) {
      last = word();
      last = last_of(last, last.text);
    }
    return {fmt::format("span({}{}, {})", label.empty() ? "" : label + ", ", first.text, last.text),
            [=](const World& world) {
              return std::ranges::any_of(world.tree.spans, [&](const auto& each) {
                return (label.empty() || std::get<0>(each) == label) &&
                       std::get<1>(each) == first.value(world) &&
                       std::get<2>(each) == last.value(world);
              });
            }};
  }

  Test rule() {
    const Analysis& tree = some_tree();
    if (tree.rules.empty()) {
      return derivation();
    }
    const auto seen = some_of(tree.rules);
    const Number first = dice_.percent(70) ? constant(std::get<1>(seen)) : word();
    return {fmt::format("rule({}, {}, {})", std::get<0>(seen), first.text, std::get<2>(seen)),
            [=](const World& world) {
              return world.tree.rules.contains(
                  {std::get<0>(seen), first.value(world).value_or(0), std::get<2>(seen)});
            }};
  }

  Test derivation() {
    const std::vector<std::string> steps = some_tree().derivation;
    return {fmt::format("derivation({})", fmt::join(steps, ", ")),
            [=](const World& world) { return world.tree.derivation == steps; }};
  }

  Test feature() {
    const Number a = word();
    const std::string how = dice_.pick({"in", "must be", "may be", "entry"});
    const std::set<std::string> wanted{dice_.pick({"p", "q", "r"}), dice_.pick({"p", "q", "r"})};
    const std::string text = how == "entry" ? a.text + ".entry in {0 2}"
                                            : fmt::format("{}.f {} {{{} {}}}", a.text, how,
                                                          *wanted.begin(), *wanted.rbegin());
    return {text, [=, &entries = marking_.entries](const World& world) {
              const Word* found = word_of(a, world);
              if (found == nullptr || found->label.empty()) {
                return found != nullptr && how == "entry";
              }
              const Marking::Entry& entry = entries.at(found->label);
              const auto shared = static_cast<std::size_t>(std::ranges::count_if(
                  entry.values, [&](const std::string& value) { return wanted.contains(value); }));
              return how == "entry"    ? entry.number == 2
                     : how == "may be" ? shared > 0 || entry.values.empty()
                                       : shared > 0 && shared == entry.values.size();
            }};
  }

  const std::vector<Analysis>& trees_;
  const Marking& marking_;
  Dice& dice_;
  std::size_t variables_ = 0;
};

}  // namespace

Claim random_claim(const std::vector<Analysis>& trees, const Marking& marking, Dice& dice) {
  const Test test = Writer(trees, marking, dice).formula(dice.between(0, 3));
  return {test.text, [=](const Analysis& tree) { return test.value({tree, {}}); }};
}

}  // namespace oracle
