// A PATR-II grammar as it was written, but with one notation for features: whatever is said in
// brackets is taken apart into conditions on paths.
//
//   before   [agr: [num: {sg pl} per: !3] Finite]
//   after    <agr num> is one of sg, pl;   <agr per> is by default 3;   <> is Finite
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "src/syntax/tree.hpp"

namespace ffddm::patr {

using syntax::Location;
using syntax::NameId;

/// How deeply brackets may nest. It is less than the syntax tree allows, as a bracket may become
/// a disjunction of conjunctions.
inline constexpr std::size_t kMaxNesting = syntax::kMaxDepth / 5;

/// The root of a path in a template or an entry: the structure that is being described.
inline constexpr NameId kSelf = kNo<NameId>;

/// The symbol that stands for any category.
inline constexpr std::string_view kAnyCategory = "X";

struct Name {
  NameId id = kNo<NameId>;
  Location at{};
};

struct Path {
  /// A symbol of a rule, kSelf, or a reference such as `$1`.
  NameId root = kSelf;
  bool is_reference = false;
  std::vector<NameId> features;

  [[nodiscard]] Path then(NameId feature) const {
    Path longer = *this;
    longer.features.push_back(feature);
    return longer;
  }
  auto operator<=>(const Path&) const = default;  // NOLINT(modernize-use-nullptr)
};

struct Condition {
  enum class Kind : std::uint8_t {
    same,        ///< The two paths share their value.
    one_of,      ///< The path has one of the names as its atom.
    by_default,  ///< The path has the one name as its atom, unless it has some other value.
    exists,      ///< The path has a value.
    call,        ///< The one name is a template that holds of the paths, or a lexical rule.
    any_of,      ///< One of the parts holds. Each is an all_of.
    all_of,
  };

  Kind kind;
  Location at;
  std::vector<Path> paths;
  std::vector<NameId> names;
  std::vector<Condition> parts;
};

using Conditions = std::vector<Condition>;

/// Visits each condition before its parts.
template <typename Visit>
void for_each_condition(const Conditions& conditions, const Visit& visit) {
  for (const Condition& condition : conditions) {
    visit(condition);
    for_each_condition(condition.parts, visit);
  }
}

/// The right side of `==`, with the kinds and children that FF-DDM's syntax tree has there. Until
/// it is lowered, a `call` names a template, and an `all_of` a Constraint.
struct Test {
  syntax::Kind kind;
  Location at;
  NameId name = kNo<NameId>;
  std::vector<Test> parts;
};

/// A priority union or a logical constraint.
struct Closing {
  Location at;
  Path left;
  /// It has one of these three.
  std::optional<Test> test;
  std::optional<Path> source;
  NameId atom = kNo<NameId>;
  /// How many features of `left` lead to a structure whatever the daughters are.
  std::size_t sure_steps = 0;
};

using Closings = std::vector<Closing>;

template <typename Visit>
void for_each_path(Closings& closings, const Visit& visit) {
  for (Closing& closing : closings) {
    visit(closing.left);
    if (closing.source) {
      visit(*closing.source);
    }
  }
}

struct Rule {
  /// What stands in braces after `Rule`, if anything.
  std::string title;
  Name mother;
  /// The daughters, for each way to take the optional and alternative ones.
  std::vector<std::vector<Name>> expansions;
  Conditions conditions;
  Closings closings;
  std::string remark;
};

struct ConstraintTemplate {
  Name name;
  Test test;
};

struct Template {
  Name name;
  Conditions conditions;
  std::string remark;
};

struct LexicalRule {
  Name name;
  /// From `in` or from nothing to `out`, which is the first path of each. Neither has its root.
  Conditions assignments;
};

struct Entry {
  Name word;
  /// From the \c, \g and \r fields.
  NameId category = kNo<NameId>;
  NameId gloss = kNo<NameId>;
  NameId root_gloss = kNo<NameId>;
  Conditions conditions;
  std::string remark;
};

struct Parameters {
  Name start;
  /// The names of the features that PC-PATR fills in itself.
  NameId category;
  NameId lexical;
  /// None if the grammar has words without glosses, and does not speak of them.
  NameId gloss = kNo<NameId>;
  /// None until the grammar speaks of root glosses.
  NameId root_gloss = kNo<NameId>;
  std::vector<NameId> attribute_order;
};

struct Grammar {
  Parameters parameters;
  std::vector<Rule> rules;
  std::vector<Template> templates;
  std::vector<ConstraintTemplate> constraint_templates;
  std::vector<LexicalRule> lexical_rules;
  std::vector<Entry> entries;
  /// Comments that wait for the next rule, template or entry.
  std::string remark;
};

/// A rule, word, macro or start of FF-DDM that has no types yet. Its conditions have no defaults,
/// and their roots are its variables or references; kSelf is the first variable.
struct Form {
  syntax::Kind kind;
  Name name;
  std::vector<NameId> variables;
  Conditions conditions;
  std::string remark;
  Closings closings;

  [[nodiscard]] NameId root_of(const Path& path) const {
    return path.root == kSelf ? variables.front() : path.root;
  }
};

inline Condition has_atom(const Path& path, NameId atom, Location at) {
  return {Condition::Kind::one_of, at, {path}, {atom}};
}

}  // namespace ffddm::patr
