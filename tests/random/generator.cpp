// A grammar has a backbone of two or three categories, so that it parses neither everything nor
// nothing, and random conditions on top of that.
#include "tests/random/generator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "tests/random/conditions.hpp"
#include "tests/random/printer.hpp"
#include "tests/random/type_constraints.hpp"

namespace oracle {
namespace {

constexpr std::string_view kListMacros = R"(
(defddmacro member (x l) (<l first> = <x>))
(defddmacro member (x l) (member <x> <l rest>))
(defddmacro append (a b c) (<a> = (list) <b> = <c>))
(defddmacro append (a b c) (<a> = (list ?x | ?a) <c> = (list ?x | ?c)) (append ?a <b> ?c))
(defddmacro select (x l r)
  (or (<l> = (list <x> | <r>))
      (and (select <x> <l rest> <r rest>) (<l first> = <r first>))))
)";

/// A cycle needs a rule with at most one daughter that is not empty. Unless cycles are wanted,
/// only this category is ever empty, and such a rule makes a higher category from a lower one.
constexpr std::size_t kGap = 9;

class Generator {
 public:
  Generator(const Recipe& recipe, Dice& dice)
      : recipe_(recipe), dice_(dice), sorts_(random_sorts(recipe, dice)), forms_(sorts_.deftypes) {}

  std::string grammar() {
    categories_ = dice_.pick({1U, 2U, 2U, 2U, 3U});
    add_recursive_macros();
    for (std::size_t left = dice_.between(recipe_.macros / 2, recipe_.macros); left > 0; --left) {
      add_macro();
    }
    add_rules();
    add_entries();
    add_starts();
    if (recipe_.constraint > 0) {
      const Words constraints = random_constraints(recipe_, sorts_, dice_);
      forms_.insert(forms_.end(), constraints.begin(), constraints.end());
    }
    for (std::size_t i = forms_.size(); i > 1; --i) {
      std::swap(forms_[i - 1], forms_[dice_.below(i)]);
    }
    return join(forms_);
  }

 private:
  ConditionWriter writer(std::vector<Slot> variables, std::size_t link) {
    return {recipe_, sorts_, dice_, std::move(variables), macros_, link};
  }

  Callable random_callable(const std::string& prefix, std::size_t arity) {
    Callable macro{prefix + std::to_string(macros_.size())};
    for (; arity > 0; --arity) {
      const Sort sort = dice_.pick({Sort::atom, Sort::atom, Sort::structure, Sort::sign});
      macro.parameters.push_back(recipe_.lists && dice_.percent(30) ? Sort::list : sort);
    }
    return macro;
  }

  static std::vector<Slot> parameters_of(const Callable& macro) {
    std::vector<Slot> parameters;
    for (const Sort sort : macro.parameters) {
      parameters.push_back({"p" + std::to_string(parameters.size()), sort});
    }
    return parameters;
  }

  void define(const Callable& macro, const std::string& conditions) {
    Words names;
    for (const Slot& parameter : parameters_of(macro)) {
      names.push_back(parameter.name);
    }
    forms_.push_back(fmt::format("(defddmacro {} ({}){})", macro.name, join(names), conditions));
  }

  /// It calls only macros that are already there.
  void add_macro() {
    const Callable macro =
        random_callable("m", dice_.pick({0U, 1U, 1U, 1U, 2U, 2U, 2U, 3U, 3U, 4U}));
    for (std::size_t left = dice_.pick({1U, 2U, 2U, 2U, 3U}); left > 0; --left) {
      const std::size_t count = dice_.pick({0U, 1U, 1U, 1U, 1U, 1U, 2U, 2U, 2U, 3U});
      define(macro, writer(parameters_of(macro), recipe_.link + 10).conditions(count));
    }
    macros_.push_back(macro);
  }

  void add_recursive_macros() {
    if (recipe_.recursion == Recipe::Recursion::list_macros) {
      forms_.emplace_back(kListMacros);
      macros_ = {{"member", {sorts_.element, Sort::list}},
                 {"append", {Sort::list, Sort::list, Sort::list}},
                 {"select", {sorts_.element, Sort::list, Sort::list}}};
    } else if (recipe_.recursion == Recipe::Recursion::random) {
      std::vector<Callable> group;
      for (std::size_t left = dice_.between(1, 2); left > 0; --left) {
        group.push_back(random_callable(fmt::format("r{}-", left), dice_.between(1, 3)));
        group.back().parameters[0] = Sort::list;
      }
      for (const Callable& macro : group) {
        define_base_case(macro);
        for (std::size_t left = dice_.pick({1U, 1U, 2U}); left > 0; --left) {
          define_step(macro, dice_.pick(group));
        }
      }
      macros_ = group;
    }
  }

  void define_base_case(const Callable& macro) {
    const char* end =
        dice_.pick({"(list)", "(list)", "(list _)", "(list _ | _)", "{(list) (list _)}"});
    const std::string more = writer(parameters_of(macro), 50).conditions(dice_.below(2));
    define(macro, fmt::format(" (<p0> = {}){}", end, more));
  }

  /// Mostly goes down the first argument. The others are passed on, or grow, or shrink.
  void define_step(const Callable& macro, const Callable& callee) {
    std::vector<Slot> variables = parameters_of(macro);
    variables[0] = {"?head", sorts_.element};
    ConditionWriter step = writer(variables, 50);
    std::string call = callee.name + (dice_.percent(96) ? " ?tail" : " <p0>");
    std::string conditions = " (<p0> = (list ?head | ?tail))";
    for (std::size_t i = 1; i < callee.parameters.size(); ++i) {
      const Sort sort = callee.parameters[i];
      const bool alike = i < variables.size() && variables[i].sort == sort;
      if (alike && sort == Sort::list && recipe_.unfoldable && dice_.percent(50)) {
        call += fmt::format(" (list ?head | <p{}>)", i);
      } else if (alike && sort == Sort::list && dice_.percent(55)) {
        conditions += fmt::format(" (<p{} first> = {})", i, step.argument(sorts_.element));
        call += fmt::format(" <p{} rest>", i);
      } else {
        call += " " + (alike && dice_.percent(60) ? fmt::format("<p{}>", i) : step.argument(sort));
      }
    }
    conditions += step.conditions(dice_.below(2));
    define(macro,
           dice_.percent(70) ? conditions + " (" + call + ")" : " (" + call + ")" + conditions);
  }

  std::string word() {
    std::string text = dice_.pick({"ka", "mi", "su", "ka", "mi", "su", "to"});
    while (text.size() < 8 && dice_.percent(recipe_.multiword)) {
      text += dice_.pick({" ka", " mi", " no"});
    }
    return text;
  }

  std::size_t rule_length() {
    if (dice_.percent(recipe_.empty_rule)) {
      return 0;
    }
    if (dice_.percent(recipe_.unary_rule)) {
      return 1;
    }
    return dice_.percent(recipe_.long_rule) ? dice_.pick({3U, 3U, 4U}) : 2;
  }

  void add_rules() {
    std::vector<std::size_t> lengths{2};
    for (std::size_t left = dice_.between(1, 3); left > 0; --left) {
      lengths.push_back(rule_length());
    }
    has_gaps_ = std::ranges::count(lengths, 0U) > 0;
    for (const std::size_t length : lengths) {
      const std::string rule = random_rule(length);
      do {
        forms_.push_back(fmt::format("(defrule rule{} {})", forms_.size(), rule));
      } while (dice_.percent(3));
    }
  }

  std::string random_rule(std::size_t length) {
    std::vector<Slot> variables{{dice_.pick({"x", "x", "s"}), Sort::sign}};
    std::string head = variables[0].name + " ->";
    for (std::size_t i = 0; i < length; ++i) {
      if (dice_.percent(recipe_.literal)) {
        head += " \"" + word() + '"';
      } else {
        variables.push_back({"d" + std::to_string(i), Sort::sign});
        head += " " + variables.back().name;
      }
    }
    std::string conditions = backbone(variables, length + 1 - variables.size());
    if (recipe_.lists && variables.size() > 1 && dice_.percent(85)) {
      conditions += pass_lists(variables);
    }
    ConditionWriter rule = writer(variables, length == 0 ? recipe_.link : recipe_.rule_link);
    for (std::size_t left = variables.size() < 2 ? 0 : dice_.between(2, variables.size() + 1);
         left > 0; --left) {
      conditions += rule.agreement(left % 2 == 1);
    }
    conditions += rule.conditions(dice_.between(length == 0 ? 1 : 0, recipe_.conditions));
    return "(" + head + ")" + conditions;
  }

  std::string backbone(const std::vector<Slot>& variables, std::size_t words) {
    const bool may_cycle = dice_.percent(recipe_.may_cycle);
    std::vector<std::size_t> categories{dice_.below(categories_)};
    std::size_t solid = words;
    for (std::size_t i = 1; i < variables.size(); ++i) {
      categories.push_back(has_gaps_ && dice_.percent(25) ? kGap : dice_.below(categories_));
      solid += categories.back() == kGap ? 0 : 1;
    }
    if (!may_cycle && words == 0 && solid < 2) {
      categories[0] = variables.size() == 1 ? kGap : categories_ - 1;
      for (std::size_t i = 1; i < variables.size(); ++i) {
        const bool stays = categories[i] == kGap && (solid == 1 || i > 1);
        categories[i] = stays ? kGap : dice_.below(std::max<std::size_t>(1, categories_ - 1));
        categories[0] = stays ? categories[0] : std::max(categories[0], categories[i] + 1);
      }
    }
    const bool may_be_loose = may_cycle || (!has_gaps_ && solid >= 2);
    std::string text;
    for (std::size_t i = 0; i < variables.size(); ++i) {
      text += category(variables, i, categories[i], may_be_loose);
    }
    return text;
  }

  std::string category(const std::vector<Slot>& variables, std::size_t index, std::size_t number,
                       bool may_be_loose) {
    std::string value = "c" + std::to_string(number);
    if (may_be_loose && dice_.percent(30)) {
      if (index > 0 && dice_.percent(50)) {
        return "";
      }
      value = dice_.percent(50) ? fmt::format("{{{} c{}}}", value, dice_.below(categories_))
                                : fmt::format("<{} cat>", dice_.pick(variables).name);
    }
    return fmt::format(" (<{} cat> = {})", variables[index].name, value);
  }

  /// Makes the mother's list from the daughters', as real grammars do.
  std::string pass_lists(const std::vector<Slot>& variables) {
    std::string left = variables[1].name;
    std::string right = variables.back().name;
    if (dice_.percent(40)) {
      std::swap(left, right);
    }
    Words patterns{"(<{0} items> = <{1} items>)", "(<{0} items> = (list {3} | <{1} items>))",
                   "(<{1} items> = (list {3} | <{0} items>))"};
    if (recipe_.recursion == Recipe::Recursion::list_macros) {
      if (left != right || recipe_.unfoldable) {
        patterns.insert(patterns.end(), 3, "(append <{1} items> <{2} items> <{0} items>)");
        patterns.emplace_back("(append <{0} items> <{2} items> <{1} items>)");
      }
      patterns.insert(patterns.end(), 2, "(select {3} <{1} items> <{0} items>)");
      patterns.emplace_back("(member {3} <{1} items>) (<{0} items> = <{1} items>)");
    }
    const std::string element = writer({{right, Sort::sign}}, 0).argument(sorts_.element);
    return " " +
           fmt::format(fmt::runtime(dice_.pick(patterns)), variables[0].name, left, right, element);
  }

  void add_entries() {
    for (std::size_t number = dice_.between(4, 6); number > 0; --number) {
      const std::string label = "w" + std::to_string(number);
      const std::vector<Slot> variables{{label, Sort::sign}};
      ConditionWriter entry = writer(variables, recipe_.link);
      std::string conditions = category(variables, 0, dice_.below(categories_), !has_gaps_);
      conditions += entry.facts(label);
      conditions += entry.conditions(dice_.between(0, recipe_.conditions));
      const std::string form = fmt::format("(defword \"{}\" ({}){})", word(), label, conditions);
      forms_.insert(forms_.end(), dice_.percent(6) ? 2 : 1, form);
    }
  }

  void add_starts() {
    for (std::size_t left = 2; left > 0; --left) {
      if (dice_.percent(recipe_.start)) {
        const std::vector<Slot> variables{{"root", Sort::sign}};
        std::string conditions = category(variables, 0, dice_.below(categories_), true);
        conditions += writer(variables, recipe_.link).conditions(dice_.below(2));
        forms_.push_back("(defstart (root)" + conditions + ")");
      }
    }
  }

  const Recipe& recipe_;
  Dice& dice_;
  Sorts sorts_;
  Words forms_;
  std::vector<Callable> macros_;
  std::size_t categories_ = 0;
  bool has_gaps_ = false;
};

}  // namespace

std::string random_grammar(const Recipe& recipe, Dice& dice) {
  return Generator(recipe, dice).grammar();
}

}  // namespace oracle
