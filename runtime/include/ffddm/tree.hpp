// One parse as plain data: its nodes, and what the whole parse knows about each.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ffddm {

struct Feature;

/// A logic expression in its normal form, or a part of one.
struct LogicForm {
  /// One of the types of docs/nltk.md, such as `logic.and`, with a part for each of its features.
  /// But `logic.apply` has the function and all its arguments, `logic.merge` any number of parts,
  /// and `logic.drs` two of the type `nltk.tuple`. Every name and variable is a `logic.name`.
  std::string_view type;
  std::string name;
  std::vector<LogicForm> parts;
};

/// A feature's value.
struct Value {
  enum class Kind {
    any,         ///< Nothing is known.
    atom,        ///< `name`.
    structure,   ///< `types` and `features`.
    list,        ///< `items`; if `open`, the last of them is the rest of the list.
    choice,      ///< One of `items`.
    reference,   ///< The value that carries the same `tag`, earlier in reading order.
    expression,  ///< A logic expression: `name` is its normal form, in NLTK's notation.
  };

  Kind kind = Kind::any;
  /// From 1 on a value that is used again, and on the references to it; otherwise 0.
  std::uint32_t tag = 0;
  std::string name;
  /// The most specific type. Several when the structure may still have any of them.
  std::vector<std::string> types;
  /// In the order declared, without those of which nothing is known.
  std::vector<Feature> features;
  std::vector<Value> items;
  bool open = false;
  /// For an expression.
  std::shared_ptr<const LogicForm> logic;
};

struct Feature {
  std::string name;
  Value value;
};

struct Alternative;

/// In the place of a macro's name: the first of two arguments must never become the second.
inline constexpr std::string_view kDifference = "!=";

/// What is still open between several values: a disjunction, a difference, or a call of a recursive
/// macro.
struct OpenConstraint {
  /// The macro called, or kDifference; empty for a disjunction.
  std::string macro;
  /// The values that it is about. For a disjunction they are references, unless it has recursive
  /// macros in it.
  std::vector<Value> arguments;
  std::vector<Alternative> alternatives;
  /// The disjunction has more alternatives than are listed.
  bool truncated = false;
};

struct Alternative {
  /// One for each of the constraint's arguments.
  std::vector<Value> values;
  std::vector<OpenConstraint> constraints;
};

/// A node's value and the constraints left on it. Tags are local to one Features.
struct Features {
  Value value;
  std::vector<OpenConstraint> constraints;

  /// The value at a path of features with spaces between, such as "agr num" or "subcat rest first".
  /// Nothing if the value has no such path. Whatever it shares with the rest is written out in it.
  [[nodiscard]] std::optional<Value> at(std::string_view path) const;
};

struct Node {
  enum class Kind {
    phrase,   ///< Made by `rule` from `children`.
    entry,    ///< A `defword` for `word`, or a `deftoken` that matches it.
    literal,  ///< A `word` written among a rule's daughters. It has no label and no features.
  };

  Kind kind = Kind::phrase;
  std::string label;
  std::string rule;
  /// As the grammar spells it.
  std::string word;
  /// The node covers the parse's tokens from `start` up to `end`.
  std::size_t start = 0;
  std::size_t end = 0;
  /// Indices into Tree::nodes.
  std::vector<std::size_t> children;
  std::optional<Features> features;
  /// For a word, if the grammar has heads: its relation to its governor; otherwise empty.
  std::string relation;
  /// The position of that governor, which is its `start` plus 1. The root's is 0.
  std::size_t governor = 0;
  /// For an entry, when asked for: what the grammar's macros `conllu.NAME` give, by NAME.
  std::map<std::string, std::vector<std::string>> fields;
  /// For a phrase: its rule is a lexical rule, so it is a word, and the entry below it is its stem.
  bool is_lexical = false;
  /// For an entry: it comes from an `:unknown` pattern.
  bool is_guessed = false;
  /// For an entry that is a stem: the word that lexical rules have made of it, as it was typed.
  std::string form;
  /// If the grammar's macro `tree.category` gives it one, such as a DELPH-IN grammar's NP.
  std::string category;
};

/// A disjunction that a tree leaves open between different phrases, and that its root does not
/// show.
struct Tie {
  struct Place {
    /// An index into Tree::nodes.
    std::size_t node = 0;
    /// From that node: "agr case".
    std::string path;
    /// One for each way to resolve the disjunction: an atom, or empty for any value.
    std::vector<std::string> values;
  };

  std::vector<Place> places;
  /// There are more ways than are listed.
  bool truncated = false;
};

struct Tree {
  /// In preorder: the root is first.
  std::vector<Node> nodes;
  /// The distinct ways to resolve the root's disjunctions, when asked for.
  std::vector<Features> readings;
  /// There are more readings than were asked for.
  bool more_readings = false;
  /// When asked for.
  std::vector<Tie> ties;
  /// If there are weights or a model, or when asked for: the natural logarithm of its weight.
  std::optional<double> log_weight;
  /// With that, its share of the weight of all the parses, unless cycles make that infinite.
  std::optional<double> probability;
  /// If the grammar has `mrs.` settings and the root has its features: its meaning, as SimpleMRS.
  std::string mrs;
  /// When asked for: the tree as [incr tsdb()] writes it.
  std::string derivation;
};

}  // namespace ffddm
