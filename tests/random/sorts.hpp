// The types of a random grammar. FF-DDM does not say what a feature holds, but grammars that put
// anything anywhere parse nothing; so the generator intends a sort of value for each feature.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "tests/random/dice.hpp"
#include "tests/random/recipe.hpp"

namespace oracle {

enum class Sort { atom, structure, sign, list };

struct SortedType {
  std::string name;
  bool declared = false;
  /// Its own and its inherited ones.
  std::set<std::string> features;

  /// The bare name of a type with features would be an atom.
  [[nodiscard]] std::string any_value() const { return features.empty() ? name : "[" + name + "]"; }
};

/// A feature or a variable, with the sort of its value.
struct Slot {
  std::string name;
  Sort sort = Sort::atom;
};

struct Sorts {
  std::vector<std::string> deftypes;
  std::map<Sort, std::vector<SortedType>> types;
  /// Every sign has `cat` too.
  std::map<Sort, std::vector<Slot>> features;
  /// What lists hold.
  Sort element = Sort::atom;
};

Sorts random_sorts(const Recipe& recipe, Dice& dice);

}  // namespace oracle
