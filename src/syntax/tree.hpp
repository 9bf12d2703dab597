// The syntax tree of a grammar, whatever notation it was read from.
//
// All nodes lie in one array, each followed by its descendants. A node is a kind, a name and a
// location in 12 bytes, so a million entries fit in memory. `(defword he (n) (<n case> = nom))` is
//
//   word he
//     variable n
//     equation
//       path n
//         feature case
//       atom nom
//
// A reader makes the tree with `open`, `leaf` and `close`. It must give each node the children
// listed under Kind, in that order, and nest no deeper than a small multiple of kMaxDepth. All
// else, such as whether a name is declared, is left to src/compile/check.
#pragma once

#include <tsl/robin_map.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "runtime/lcgr/notation.hpp"
#include "runtime/terms/cell.hpp"
#include "src/syntax/report.hpp"

namespace ffddm::syntax {

/// How deeply brackets may nest. The passes over the tree recurse into them, but not along lists.
inline constexpr std::size_t kMaxDepth = 1000;
inline constexpr std::size_t kMaxIncludeDepth = 200;

/// A spelling. Types, features, macros, rules, atoms and variables all draw on one stock of them.
enum class NameId : std::uint32_t {};

/// Each kind with its name, if it has one, and its children.
enum class Kind : std::uint8_t {
  // Forms
  type,          ///< NAME: supertype... feature...
  rule,          ///< NAME: variable (the mother), a variable or terminal for each daughter, [head],
                 ///< relation... option... CONDITION...
  word,          ///< WORD: variable option... CONDITION...
  lexical_rule,  ///< NAME: variable variable option... CONDITION...
  token,         ///< PATTERN: variable option... CONDITION...
  letters,       ///< NAME: text
  irregular,     ///< RULE: text (the form) text (the stem)
  setting,       ///< NAME: text...
  macro,         ///< NAME: variable... CONDITION...
  constraint,    ///< TYPE: variable CONDITION...
  start,         ///< variable CONDITION...

  // Parts of forms and values
  supertype,  ///< NAME
  feature,    ///< NAME
  variable,   ///< NAME
  terminal,   ///< WORD
  head,       ///< NAME
  relation,   ///< NAME
  option,     ///< One of those named in `options`: text...
  text,       ///< TEXT
  pair,       ///< FEATURE: VALUE
  tail,       ///< VALUE

  // Conditions
  equation,    ///< VALUE VALUE
  difference,  ///< VALUE VALUE
  overriding,  ///< VALUE VALUE. A type may come before a feature of its first path, as a structure.
  test,        ///< VALUE VALUE
  call,        ///< MACRO: VALUE...
  any_of,      ///< CONDITION...
  all_of,      ///< CONDITION...

  // Values
  path,        ///< VARIABLE: feature...
  local_path,  ///< LOCAL, without its `?`: feature... With no features, it is the local itself.
  atom,        ///< NAME
  anything,
  structure,   ///< TYPE or no name: pair...
  choice,      ///< VALUE...
  list,        ///< VALUE... [tail]
  connective,  ///< NAME: VALUE... It is only in a test.
};

namespace options {
/// The texts of these two are their pairs, one after another.
inline constexpr std::string_view kPrefix = "prefix";
inline constexpr std::string_view kSuffix = "suffix";
inline constexpr std::string_view kEveryPair = "every-pair";
inline constexpr std::string_view kUnknown = "unknown";
/// It has features in the place of texts.
inline constexpr std::string_view kWithout = "without";
/// Its text is the number.
inline constexpr std::string_view kWeight = "weight";
}  // namespace options

constexpr bool is_rule(Kind kind) { return kind == Kind::rule || kind == Kind::lexical_rule; }
constexpr bool is_condition(Kind kind) { return kind >= Kind::equation && kind <= Kind::all_of; }

/// Whether it is carried out when its rule has all its daughters.
constexpr bool is_closing(Kind kind) { return kind == Kind::overriding || kind == Kind::test; }

/// Whether it is written between two values, and how.
constexpr bool is_infix(Kind kind) { return kind >= Kind::equation && kind <= Kind::test; }
constexpr std::string_view sign_of(Kind kind) {
  return kind == Kind::equation     ? "="
         : kind == Kind::difference ? "!="
         : kind == Kind::test       ? "=="
                                    : "<=";
}
constexpr bool is_path(Kind kind) { return kind == Kind::path || kind == Kind::local_path; }

class Siblings;

/// A node finds its children by its place in the array: hold it by reference or by pointer.
struct Node {
  Kind kind : 6;
  /// The number of nodes in its subtree, itself included.
  std::uint32_t size : 26;
  NameId name;
  /// That of its name if it has one, else of its beginning.
  Location at;

  [[nodiscard]] Siblings children() const;
  [[nodiscard]] const Node& first_child() const { return this[1]; }
  [[nodiscard]] const Node& next_sibling() const { return this[size]; }
  [[nodiscard]] bool is_leaf() const { return size == 1; }
  /// Itself and all its descendants, in written order.
  [[nodiscard]] std::span<const Node> subtree() const { return {this, size}; }
};

class Siblings {
 public:
  struct Iterator {
    const Node* node;

    const Node& operator*() const { return *node; }
    void operator++() { node += node->size; }
    bool operator==(const Iterator&) const = default;
  };

  explicit Siblings(std::span<const Node> nodes) : nodes_(nodes) {}

  [[nodiscard]] Iterator begin() const { return {nodes_.data()}; }
  [[nodiscard]] Iterator end() const { return {nodes_.data() + nodes_.size()}; }
  [[nodiscard]] std::uint32_t count() const;
  [[nodiscard]] std::uint32_t count(Kind kind) const;

 private:
  std::span<const Node> nodes_;
};

inline Siblings Node::children() const { return Siblings(subtree().subspan(1)); }

/// From the first byte of some text to the one after its last.
struct Extent {
  Location begin;
  Location end;
};

/// A comment for whoever reads the grammar as FF-DDM.
struct Remark {
  /// The place in Tree::nodes of the form that it stands before.
  std::size_t before;
  std::string text;
};

class Tree {
 public:
  Tree() = default;
  Tree(Tree&&) = default;
  Tree& operator=(Tree&&) = default;

  NameId intern(std::string_view text);
  /// kNo if nothing in the grammar is spelt so.
  [[nodiscard]] NameId find(std::string_view text) const;
  [[nodiscard]] std::string_view text(NameId name) const { return spellings_[raw(name)]; }
  [[nodiscard]] std::size_t name_count() const { return spellings_.size(); }

  /// What is added from now until `close` is inside this node.
  void open(Kind kind, Location at, NameId name = kNo<NameId>);
  void close();
  void leaf(Kind kind, Location at, NameId name = kNo<NameId>);

  /// An editor's tree knows where each node ends, and has what can be made of faulty forms too.
  /// It is not fit for the passes. To be called while the tree is empty.
  void make_for_editor() { is_for_editor_ = true; }
  [[nodiscard]] bool is_for_editor() const { return is_for_editor_; }
  /// Closes the node, which was written as this text.
  void close(Extent written);
  /// Only in an editor's tree: all the node's text, with its brackets. Every form has one, and in
  /// FF-DDM so has each condition, value and name. That of any other node may be empty.
  [[nodiscard]] Extent extent(const Node& node) const {
    return extents_[static_cast<std::size_t>(&node - nodes_.data())];
  }

  /// Takes back all but so many nodes, which are whole forms.
  void keep_first(std::size_t nodes) {
    nodes_.resize(nodes);
    std::erase_if(remarks_, [&](const Remark& remark) { return remark.before > nodes; });
  }

  /// Between forms: a comment, of any number of lines, on the next form.
  void remark(std::string text) { remarks_.push_back({nodes_.size(), std::move(text)}); }
  [[nodiscard]] std::span<const Remark> remarks() const { return remarks_; }

  /// References to nodes last until the next one is added.
  [[nodiscard]] Siblings forms() const { return Siblings(nodes_); }
  [[nodiscard]] std::span<const Node> nodes() const { return nodes_; }
  /// Whether it has an entry, or a word among a rule's daughters.
  [[nodiscard]] bool has_words() const {
    return std::ranges::any_of(nodes_, [](const Node& node) {
      return node.kind == Kind::word || node.kind == Kind::token || node.kind == Kind::terminal;
    });
  }

  /// Null if the form has no such option.
  [[nodiscard]] const Node* option(const Node& form, std::string_view name) const;
  /// For a `deftoken`: the first use of each local that its token gives a value. None for another
  /// form.
  [[nodiscard]] std::vector<const Node*> inputs_of(const Node& form) const;

  /// For a rule: the structure with a type that one of its equations gives its mother, or null.
  [[nodiscard]] static const Node* typed_mother(const Node& rule);
  /// That of the grammar's files; FF-DDM only if all of them are.
  [[nodiscard]] Notation notation() const { return notation_; }
  void set_notation(Notation notation) { notation_ = notation; }

  /// After reporting text that it could not read, a reader names what that text may have declared.
  /// Those names are then not reported as undeclared too.
  void excuse(NameId name);
  void excuse_all() { all_excused_ = true; }
  [[nodiscard]] bool is_excused(NameId name) const {
    return all_excused_ || (raw(name) < excused_.size() && excused_[raw(name)]);
  }

 private:
  std::deque<std::string> spellings_;
  tsl::robin_map<std::string_view, NameId> names_;
  std::vector<Node> nodes_;
  /// One for each node, or none, so that compiling does not pay for them.
  std::vector<Extent> extents_;
  bool is_for_editor_ = false;
  std::vector<std::size_t> open_;
  std::vector<Remark> remarks_;
  std::vector<bool> excused_;
  bool all_excused_ = false;
  Notation notation_ = Notation::ffddm;
};

}  // namespace ffddm::syntax
