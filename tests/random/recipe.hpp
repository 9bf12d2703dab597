// What a family of random grammars is made of. A number is a chance in percent unless it says
// otherwise.
#pragma once

#include <cstddef>

namespace oracle {

struct Recipe {
  /// How the types of one sort of value are related.
  enum class Types {
    single,     ///< One type for structures; unrelated atoms.
    shared,     ///< Unrelated types, with some features in common.
    hierarchy,  ///< `:isa`, often with several parents. Among structures, all have features.
    mixed,      ///< `:isa` between types with and without features.
  };
  enum class Recursion { none, list_macros, random };

  Types atoms = Types::single;
  Types structures = Types::single;
  Types signs = Types::single;
  /// Structures have features that hold structures, so that they can come to contain themselves.
  bool nesting = false;
  bool lists = false;
  Recursion recursion = Recursion::none;
  /// Recursion may have accumulators, and a call may have one list twice. On open lists these do
  /// not fold, and the solver takes seconds to reach its bounds.
  bool unfoldable = false;
  /// The most macros that are not recursive.
  std::size_t macros = 2;
  /// The most conditions in a definition, besides categories, facts and agreements.
  std::size_t conditions = 2;

  /// That an entry gives a value to a feature.
  std::size_t fact = 70;
  /// With `nesting`: that an entry ties its two structures together. Rules then equate both, so
  /// that cycles come about which neither daughter has alone.
  std::size_t knot = 0;

  /// That a declared type has a constraint. Not with `nesting`, where one could force a cycle.
  std::size_t constraint = 0;
  /// That a random equation is a difference.
  std::size_t difference = 0;
  /// Differences are only from atoms and types, so that none waits.
  bool bare_differences = false;

  // For each condition.
  std::size_t call = 20;
  std::size_t junction = 12;
  std::size_t contradiction = 0;

  // For each value.
  std::size_t choice = 22;
  std::size_t local = 8;
  std::size_t any = 3;
  std::size_t wrong_sort = 1;
  /// That an equation of a rule, and of any other form, links two paths.
  std::size_t rule_link = 70;
  std::size_t link = 20;

  // For each rule.
  std::size_t empty_rule = 3;
  std::size_t unary_rule = 15;
  std::size_t long_rule = 10;
  /// That categories are not made to rule out a cycle through it.
  std::size_t may_cycle = 0;

  /// That a daughter is a word, and that a word has several tokens.
  std::size_t literal = 4;
  std::size_t multiword = 4;
  /// For each of two `defstart`s.
  std::size_t start = 20;
};

}  // namespace oracle
