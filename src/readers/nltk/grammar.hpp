// An NLTK grammar as it is written: productions over untyped feature structures.
//
//   VP[NUM=?n]/NP    structure
//                      *type*   string VP
//                      NUM      variable n
//                      *slash*  structure
//                                 *type*  string NP
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

#include "runtime/output/logic/vocabulary.hpp"
#include "src/readers/untyped/feature_graph.hpp"
#include "src/syntax/tree.hpp"

namespace ffddm::nltk {

using logic::Form;
using syntax::Location;
using syntax::NameId;

enum class Kind : std::uint8_t {
  // Atoms, by `name`. As in Python, the booleans are named 1 and 0 and equal those integers.
  string,
  integer,
  boolean,
  none,

  variable,   ///< `name`, without its `?`. A reference `->(1)` is a variable too.
  structure,  ///< `parts`, each with its feature. `name` is the variable that refers to it, if any.
  list,       ///< The same, with the features 0, 1, 2...
  term,       ///< `form` and `parts`: a tuple, a set or a logic expression.
};

/// Values that may ever be unified with each other are of one class. See classes.hpp.
using ClassId = untyped::NodeId;

struct Value {
  Kind kind;
  Location at;
  NameId name = kNo<NameId>;
  Form form = Form::none;
  NameId feature = kNo<NameId>;
  ClassId class_id = kNo<ClassId>;
  std::vector<Value> parts;

  [[nodiscard]] bool is_atom() const { return kind <= Kind::none; }
  [[nodiscard]] bool is_variable() const { return kind == Kind::variable; }
  [[nodiscard]] bool has_features() const { return kind == Kind::structure || kind == Kind::list; }
  [[nodiscard]] bool is_tagged() const { return has_features() && name != kNo<NameId>; }
  /// Null if it does not have the feature.
  [[nodiscard]] const Value* find(NameId wanted) const;
};

/// Calls `visit` on a value, and then on all that is inside it.
template <typename V, typename Visit>
requires std::is_same_v<std::remove_const_t<V>, Value>
void for_each_value(V& value, const Visit& visit) {
  visit(value);
  for (V& part : value.parts) {
    for_each_value(part, visit);
  }
}

bool has_variables(const Value& value);
/// Outside tuples, sets and expressions.
std::size_t count_uses(const Value& value, NameId variable);
/// It unifies only with an equal value: an atom, or a term without variables and structures.
bool is_constant(const Value& value);

/// A daughter, and the features that lead from it to a value.
struct Position {
  std::size_t daughter;
  std::vector<NameId> path;

  auto operator<=>(const Position&) const = default;  // NOLINT(modernize-use-nullptr)
};

/// The variable has one of the values.
struct Restriction {
  NameId variable;
  std::vector<Value> values;
};

/// A condition that NLTK's notation cannot state. All the restrictions of some alternative hold.
using Guard = std::vector<std::vector<Restriction>>;

struct Production {
  /// A structure whose first part is its category.
  Value mother;
  /// Such structures, and a string for each word.
  std::vector<Value> daughters;
  /// If the mother's category was a variable, where one of the daughters must have supplied it.
  std::vector<Position> category_sources;
  std::vector<Guard> guards;
  /// The comment lines before it.
  std::string comment;
  /// It adds no tree, and is kept only for its comment.
  bool is_dropped = false;
  /// The label of its nodes, if that is not to be their category.
  NameId label = kNo<NameId>;
  std::optional<double> probability;

  /// Where the daughters' features can bind the variable.
  [[nodiscard]] std::vector<Position> positions_of(NameId variable) const;
  /// Whether it has a re-entrant structure, `(1)[...]`.
  [[nodiscard]] bool has_tags() const;
};

/// Calls `visit` on the mother and on each daughter that is not a word.
template <typename P, typename Visit>
void for_each_category(P& production, const Visit& visit) {
  visit(production.mother);
  for (auto& daughter : production.daughters) {
    if (daughter.has_features()) {
      visit(daughter);
    }
  }
}

inline NameId category_of(const Value& nonterminal) { return nonterminal.parts.front().name; }

struct Grammar {
  /// The names are kept in the tree that the grammar will be written into.
  explicit Grammar(syntax::Tree& names)
      : tree(names), type_feature(names.intern("*type*")), slash_feature(names.intern("*slash*")) {}

  [[nodiscard]] Value boolean(bool truth, Location at) const;
  /// Much as NLTK prints it. Two values have the same text exactly when they are equal.
  [[nodiscard]] std::string text_of(const Value& value) const;
  [[nodiscard]] std::string text_of(const Production& production) const;
  /// As the items of a set are kept.
  void sort_without_repeats(std::vector<Value>& values) const;

  syntax::Tree& tree;
  NameId type_feature;
  NameId slash_feature;
  std::vector<Production> productions;
  std::optional<Value> start;
  std::string start_comment;
};

/// What is wrong with a line, and at which of its bytes.
struct Fault {
  std::size_t offset;
  std::string message;
};

}  // namespace ffddm::nltk
