// Random text from a template. `«a¦b¦c»` is one of a, b and c, and `‹a¦b›` is a twist: mostly
// nothing, and otherwise a or b.
#pragma once

#include <string>
#include <string_view>

#include "tests/random/dice.hpp"

namespace oracle {

class TemplateFiller {
 public:
  /// `twist` is the chance of each twist, in percent.
  TemplateFiller(Dice& dice, std::size_t twist) : dice_(dice), twist_(twist) {}

  /// `$` stands for `label`.
  std::string fill(std::string_view text, std::string_view label = "");

 private:
  std::string fill_option(std::string_view& text, std::string_view label);
  std::string pick_option(std::string_view& text, std::string_view label, std::string_view closer);

  Dice& dice_;
  std::size_t twist_;
};

}  // namespace oracle
