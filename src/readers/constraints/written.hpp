// The parts of a test as they were written, before their names are looked up.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace ffddm::constraints {

struct Name {
  std::string text;
  /// In bytes.
  std::size_t at = 0;
  bool is_quoted = false;
};

/// `X.governor.form`, `word(3) + 1`, `on` or `{in on}`.
struct Side {
  /// One, unless it is a set. In `word(3)`, the number.
  std::vector<Name> names;
  bool is_set = false;
  bool is_word = false;
  std::vector<Name> steps;
  /// With its sign.
  std::optional<Name> offset;

  [[nodiscard]] std::size_t at() const { return names.front().at; }
};

/// Thrown at the first error in a statement.
struct Fault {
  std::size_t at;
  std::string message;
};

}  // namespace ffddm::constraints
