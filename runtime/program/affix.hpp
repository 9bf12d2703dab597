// One side of a lexical rule's pair, as it is written: `{c}ies` is a letter of the class c and then
// `ies`, and `{{` is a brace.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace ffddm {

struct AffixPart {
  /// The letters themselves, or the name of a class.
  std::string text;
  bool is_class = false;
};

class BadAffix : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Throws BadAffix.
std::vector<AffixPart> read_affix(std::string_view text);

}  // namespace ffddm
