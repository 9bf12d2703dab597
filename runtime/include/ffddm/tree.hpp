// One parse as plain data: its nodes, and what the whole parse knows about each.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ffddm {

struct Feature;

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
};

struct Feature {
  std::string name;
  Value value;
};

struct Alternative;

/// What is still open between several values: a disjunction, or a call of a recursive macro.
struct OpenConstraint {
  /// The macro called; empty for a disjunction.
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
    entry,    ///< A `defword` for `word`.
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
};

struct Tree {
  /// In preorder: the root is first.
  std::vector<Node> nodes;
  /// The distinct ways to resolve the root's disjunctions, when asked for.
  std::vector<Features> readings;
  /// There are more readings than were asked for.
  bool more_readings = false;
};

}  // namespace ffddm
