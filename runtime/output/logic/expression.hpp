// A logic expression that has been read off a term, and its spelling in NLTK's notation.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "ffddm/tree.hpp"
#include "runtime/output/logic/vocabulary.hpp"

namespace ffddm::logic {

/// A bound variable. Each binder has its own, whatever it is called, so none can be captured.
enum class BoundId : std::uint32_t {};

///   name          a constant or a free variable, by `name`
///   variable      a bound variable: `bound`, and the `name` that the grammar gave it
///   apply         the function, and all of its arguments
///   drs           two tuples: the referents and the conditions
///   merge         two or more operands
///
/// The others have a part for each of their type's features.
struct Expression {
  Form form;
  std::string_view name;
  BoundId bound{};
  std::vector<Expression> parts;
};

/// A bound variable keeps its name unless that is in use; then it is `z1`, `F2` or `e03`.
Value to_value(const Expression& expression);

}  // namespace ffddm::logic
