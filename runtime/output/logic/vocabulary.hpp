// The reserved types of which logic expressions, tuples and sets are built (docs/nltk.md).
//
//   \x.dog(x)    [logic.lambda variable: x body: [logic.apply function: dog argument: x]]
//   (a + ?b)     [nltk.concat items: (list a ?b)]
//
// To the parser they are structures like any other. Only when a value is described are they
// evaluated, so a chart never pays for them.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace ffddm::logic {

enum class Form : std::uint8_t {
  name,
  variable,
  apply,
  lambda,
  exists,
  all,
  iota,
  negation,
  conjunction,
  disjunction,
  implication,
  equivalence,
  equality,
  drs,
  merge,
  proposition,

  tuple,
  concatenation,
  set,
  set_union,

  none,
};

struct ReservedType {
  std::string_view name;
  /// The second is empty if there is only one.
  std::array<std::string_view, 2> features;
  /// How NLTK writes the operator.
  std::string_view sign;

  [[nodiscard]] constexpr std::size_t arity() const { return features[1].empty() ? 1 : 2; }
};

/// By Form.
inline constexpr std::array<ReservedType, static_cast<std::size_t>(Form::none)> kReservedTypes = {{
    {"logic.name", {"name"}},
    {"logic.variable", {"name", "identity"}},
    {"logic.apply", {"function", "argument"}},
    {"logic.lambda", {"variable", "body"}, "\\"},
    {"logic.exists", {"variable", "body"}, "exists "},
    {"logic.all", {"variable", "body"}, "all "},
    {"logic.iota", {"variable", "body"}, "iota "},
    {"logic.not", {"body"}, "-"},
    {"logic.and", {"left", "right"}, " & "},
    {"logic.or", {"left", "right"}, " | "},
    {"logic.implies", {"left", "right"}, " -> "},
    {"logic.iff", {"left", "right"}, " <-> "},
    {"logic.equals", {"left", "right"}, " = "},
    {"logic.drs", {"referents", "conditions"}},
    {"logic.merge", {"left", "right"}, " + "},
    {"logic.proposition", {"label", "body"}},
    {"nltk.tuple", {"items"}},
    {"nltk.concat", {"items"}},
    {"nltk.set", {"items"}},
    {"nltk.union", {"items"}},
}};

constexpr const ReservedType& type_of(Form form) {
  return kReservedTypes[static_cast<std::size_t>(form)];
}

constexpr bool is_expression(Form form) { return form < Form::tuple; }
constexpr bool is_sequence(Form form) { return form >= Form::tuple && form < Form::none; }
constexpr bool is_binder(Form form) { return form >= Form::lambda && form <= Form::iota; }
constexpr bool is_set(Form form) { return form == Form::set || form == Form::set_union; }
/// Written with `+`: an item of its own kind stands for that item's items.
constexpr bool is_sum(Form form) { return form == Form::concatenation || form == Form::set_union; }

}  // namespace ffddm::logic
