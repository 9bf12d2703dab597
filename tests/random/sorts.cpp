#include "tests/random/sorts.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tests/random/printer.hpp"

namespace oracle {
namespace {

using Types = Recipe::Types;

/// Among the `count` types before it. Types 2 and 3 often share two parents, and so deny them a
/// unique meet.
std::set<std::size_t> random_parents(std::size_t count, Dice& dice) {
  if ((count == 2 || count == 3) && dice.percent(55)) {
    return {0, 1};
  }
  std::set<std::size_t> parents;
  for (std::size_t left = count == 0 ? 0 : dice.pick({0U, 1U, 1U, 1U, 2U, 2U, 3U}); left > 0;
       --left) {
    parents.insert(dice.below(count));
  }
  return parents;
}

std::size_t type_count(Types relation, Dice& dice) {
  if (relation == Types::single) {
    return 1;
  }
  return relation == Types::shared ? dice.between(2, 3) : dice.between(3, 6);
}

std::size_t feature_chance(Types relation) {
  switch (relation) {
    case Types::single:
      return 100;
    case Types::shared:
      return 70;
    case Types::hierarchy:
      return 45;
    case Types::mixed:
      break;
  }
  return 20;
}

/// Declares the types of one sort. The last has whichever features no other has.
void declare(Sorts& sorts, Sort sort, const std::string& prefix, Types relation, Dice& dice) {
  std::vector<SortedType>& types = sorts.types[sort];
  std::set<std::string> used;
  for (std::size_t left = type_count(relation, dice); left > 0; --left) {
    SortedType type{prefix + std::to_string(types.size()), true};
    Words parents;
    if (relation == Types::hierarchy || relation == Types::mixed) {
      for (const std::size_t parent : random_parents(types.size(), dice)) {
        parents.push_back(types[parent].name);
        type.features.insert(types[parent].features.begin(), types[parent].features.end());
      }
    }
    Words own;
    if (sort == Sort::sign && type.features.insert("cat").second) {
      own.emplace_back("cat");
    }
    for (const Slot& feature : sorts.features[sort]) {
      const bool needed = (left == 1 && !used.contains(feature.name)) ||
                          (relation != Types::mixed && type.features.empty());
      if ((needed || dice.percent(feature_chance(relation))) &&
          type.features.insert(feature.name).second) {
        own.insert(dice.percent(50) ? own.begin() : own.end(), feature.name);
        used.insert(feature.name);
      }
    }
    const std::string isa = parents.empty() ? "" : ":isa (" + join(parents) + ")";
    sorts.deftypes.push_back(fmt::format("(deftype {} {} {})", type.name, isa, join(own)));
    types.push_back(type);
  }
}

/// Some are named like a keyword, a feature or a variable, and some are declared.
void add_plain_atoms(Sorts& sorts, std::size_t count, Dice& dice) {
  Words names{"+", "-", "3rd", "sg", "or", "list", "num", "x", "歩く", "Pl", "it's"};
  for (; count > 0; --count) {
    const std::string name = dice.pick(names);
    std::erase(names, name);
    const bool declared = dice.percent(20);
    sorts.types[Sort::atom].push_back({name, declared});
    if (declared) {
      sorts.deftypes.push_back("(deftype " + name + ")");
    }
  }
}

}  // namespace

Sorts random_sorts(const Recipe& recipe, Dice& dice) {
  Sorts sorts;
  std::vector<Slot>& inner = sorts.features[Sort::structure];
  std::vector<Slot>& outer = sorts.features[Sort::sign];
  inner = {{"num"}, {"per"}};
  outer = {{"val"}, {"agr", Sort::structure}};
  if (recipe.nesting) {
    inner = {{"num"}, {"left", Sort::structure}, {"right", Sort::structure}};
    outer.push_back({"alt", Sort::structure});
  } else if (dice.percent(40)) {
    outer.push_back(dice.pick<Slot>({{"case"}, {"alt", Sort::structure}, {"subj", Sort::sign}}));
  }
  if (recipe.structures != Types::single) {
    inner.push_back({dice.percent(30) ? "val" : "gen"});
  }
  if (recipe.lists) {
    outer.push_back({"items", Sort::list});
    if (dice.percent(40)) {
      outer.push_back({"more", Sort::list});
    }
    sorts.element = dice.percent(70) ? Sort::atom : Sort::structure;
    sorts.features[Sort::list] = {{"first", sorts.element}, {"rest", Sort::list}};
  }
  if (recipe.atoms == Types::single) {
    add_plain_atoms(sorts, dice.between(2, 4), dice);
  } else {
    declare(sorts, Sort::atom, "t", recipe.atoms, dice);
    add_plain_atoms(sorts, dice.below(2), dice);
  }
  declare(sorts, Sort::structure, "agr", recipe.structures, dice);
  declare(sorts, Sort::sign, "sign", recipe.signs, dice);
  return sorts;
}

}  // namespace oracle
