#include "tools/cli/program/unknown_words.hpp"

#include <algorithm>

#include "runtime/base/strings.hpp"
#include "runtime/base/unicode.hpp"

namespace ffddm {

std::string describe(const UnknownWord& unknown) {
  if (unknown.is_dropped) {
    return printable("no entry for \"" + unknown.word + "\" can hold; see the grammar's warnings");
  }
  std::vector<std::string> close = unknown.suggestions;
  std::ranges::for_each(close, [](std::string& word) { word = '"' + word + '"'; });
  return printable("unknown word \"" + unknown.word + '"' +
                   (close.empty() ? "" : "; did you mean " + join(close, "or") + '?'));
}

}  // namespace ffddm
