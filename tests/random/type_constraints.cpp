#include "tests/random/type_constraints.hpp"

#include <fmt/format.h>

#include "tests/random/conditions.hpp"

namespace oracle {
namespace {

class ConstraintWriter {
 public:
  ConstraintWriter(const Recipe& recipe, const Sorts& sorts, Dice& dice)
      : recipe_(recipe), sorts_(sorts), dice_(dice) {
    recipe_.wrong_sort = 0;
    recipe_.contradiction = 0;
  }

  Words forms() {
    Words forms;
    for (std::size_t left = 2; left > 0; --left) {
      ConditionWriter macro(recipe_, sorts_, dice_, {{"p0"}, {"p1"}}, {}, recipe_.link);
      forms.push_back("(defddmacro allowed (p0 p1)" + macro.conditions(1) + ")");
    }
    for (const auto& [sort, types] : sorts_.types) {
      for (const SortedType& type : types) {
        for (std::size_t chance = recipe_.constraint; type.declared && dice_.percent(chance);
             chance /= 2) {
          forms.push_back(fmt::format("(defconstraint {} (v){})", type.name, body(sort, type)));
        }
      }
    }
    return forms;
  }

 private:
  std::string body(Sort sort, const SortedType& type) {
    std::vector<Slot> places;
    if (!type.features.empty()) {
      for (const Slot& feature : sorts_.features.at(sort)) {
        if (feature.sort < sort && type.features.contains(feature.name)) {
          places.push_back({"v " + feature.name, feature.sort});
        }
      }
    }
    if (places.empty()) {
      return narrowing(sort, type);
    }
    const std::vector<Callable> macros{{"allowed", {Sort::atom, Sort::atom}}};
    return ConditionWriter(recipe_, sorts_, dice_, places, macros, recipe_.link).conditions(1);
  }

  /// All that can be said of a value without features is which types it has.
  std::string narrowing(Sort sort, const SortedType& type) {
    const std::string one = dice_.pick(sorts_.types.at(sort)).any_value();
    const std::string other = dice_.pick(sorts_.types.at(sort)).any_value();
    if (recipe_.difference > 0 && one != type.any_value() && dice_.percent(50)) {
      return fmt::format(" (<v> != {})", one);
    }
    return fmt::format(" (<v> = {{{} {}}})", one, dice_.percent(50) ? type.any_value() : other);
  }

  Recipe recipe_;
  const Sorts& sorts_;
  Dice& dice_;
};

}  // namespace

Words random_constraints(const Recipe& recipe, const Sorts& sorts, Dice& dice) {
  return ConstraintWriter(recipe, sorts, dice).forms();
}

}  // namespace oracle
