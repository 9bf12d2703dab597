#include "src/readers/tdl/grammar.hpp"

#include <algorithm>

#include "runtime/base/unicode.hpp"

namespace ffddm::tdl {

NameId Names::type(std::string_view written) {
  const auto may_be_capital = [](char byte) {
    return (byte >= 'A' && byte <= 'Z') || (byte & 0x80) != 0;
  };
  return std::ranges::any_of(written, may_be_capital) ? tree_.intern(lower_case(written))
                                                      : tree_.intern(written);
}

NameId Names::feature(std::string_view written) {
  const auto may_be_small = [](char byte) {
    return (byte >= 'a' && byte <= 'z') || (byte & 0x80) != 0;
  };
  return std::ranges::any_of(written, may_be_small) ? tree_.intern(upper_case(written))
                                                    : tree_.intern(written);
}

std::string string_text(std::string_view quoted) {
  std::string text;
  for (std::size_t at = 1; at + 1 < quoted.size(); ++at) {
    text += quoted[quoted[at] == '\\' ? ++at : at];
  }
  return text;
}

}  // namespace ffddm::tdl
