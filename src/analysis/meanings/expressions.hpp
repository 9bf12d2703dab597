// A logic expression as a meaning: what it is whatever its variables are called, and its parts.
//
//   all x.(dog(x) -> bark(x))    key (all 0 (implies (apply dog 0) (apply bark 0)))
//                                constants dog, bark    forms all, implies
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "runtime/output/logic/vocabulary.hpp"

namespace ffddm::meanings {

struct Formula {
  /// The same for two expressions just if they differ only in the names of their variables.
  std::string key;
  /// One for each occurrence.
  std::vector<std::string> constants;
  std::vector<logic::Form> forms;
};

/// Reads NLTK's notation. Throws Misread.
Formula read_formula(std::string_view text);

/// Whether NLTK takes the name for a variable.
bool is_logic_variable(std::string_view name);

/// Whether reducing an expression keeps every occurrence of this form.
constexpr bool is_lasting(logic::Form form) {
  return form >= logic::Form::exists && form <= logic::Form::equality;
}

}  // namespace ffddm::meanings
