// A grammar as its author wrote it. This is all that the brute-force solver knows: nothing in
// namespace `oracle` shares code with the compiler or the parser.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace oracle {

using TypeId = std::size_t;
using FeatureId = std::size_t;
using VariableId = std::size_t;
using Words = std::vector<std::string>;

// Lists are made of two types and two features that every grammar has.
inline constexpr TypeId kEmptyList = 0;
inline constexpr TypeId kPair = 1;
inline constexpr FeatureId kFirst = 0;
inline constexpr FeatureId kRest = 1;

/// An atom is a type without features, whether a `deftype` declares it or not.
struct Type {
  std::string name;
  bool declared = false;
  std::vector<TypeId> parents;
  /// Without the inherited ones.
  std::vector<FeatureId> features;
};

struct Value {
  enum class Kind {
    any,
    path,       ///< From `variable` along `features`.
    atom,       ///< `type`.
    structure,  ///< Perhaps a `type`, and an item for each of `features`.
    choice,     ///< One of `items`.
    list,       ///< `items`; if `open`, the last of them is the rest.
  };

  Kind kind = Kind::any;
  VariableId variable = 0;
  std::optional<TypeId> type;
  std::vector<FeatureId> features;
  std::vector<Value> items;
  bool open = false;
  bool quoted = false;
};

struct Condition {
  enum class Kind {
    equations,  ///< `values`, two by two.
    call,       ///< `macro` with `values`.
    any_of,     ///< One of `parts`.
    all_of,     ///< All of `parts`.
  };

  Kind kind = Kind::equations;
  std::string macro;
  std::vector<Value> values;
  std::vector<Condition> parts;
  /// For each equation, whether it has `!=` in place of `=`. Those beyond its end have not.
  std::vector<bool> unequal;

  [[nodiscard]] bool is_difference(std::size_t equation) const {
    return equation < unequal.size() && unequal[equation];
  }
};

/// What rules, entries, macros, constraints and starts have in common.
struct Definition {
  /// First the parameters, then the locals, whose names begin with `?`.
  std::vector<std::string> variables;
  std::vector<Condition> conditions;
};

struct Daughter {
  /// Empty unless the daughter is a word.
  Words words;
  VariableId variable = 0;
};

/// The mother is variable 0.
struct Rule {
  std::string name;
  std::vector<Daughter> daughters;
  Definition definition;
};

struct Entry {
  Words words;
  Definition definition;
};

/// One of the definitions of the macro `name`.
struct Macro {
  std::string name;
  Definition definition;
};

/// One `defconstraint`. The value is variable 0.
struct Constraint {
  TypeId type = 0;
  Definition definition;
};

struct Model {
  std::vector<std::string> features{"first", "rest"};
  std::vector<Type> types{{"(list)"}, {"(list _ | _)", false, {}, {kFirst, kRest}}};
  std::vector<Rule> rules;
  std::vector<Entry> entries;
  std::vector<Macro> macros;
  std::vector<Definition> starts;
  std::vector<Constraint> constraints;
};

/// Thrown when a question is too large for brute force, or has no end.
struct Unknown {};

}  // namespace oracle
