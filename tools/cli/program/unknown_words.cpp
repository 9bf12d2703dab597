#include "tools/cli/program/unknown_words.hpp"

#include "runtime/base/unicode.hpp"

namespace ffddm {

std::string describe(const UnknownWord& unknown) {
  if (unknown.is_dropped) {
    return printable("no entry for \"" + unknown.word + "\" can hold; see the grammar's warnings");
  }
  std::string text = "unknown word \"" + unknown.word + '"';
  const std::size_t count = unknown.suggestions.size();
  for (std::size_t i = 0; i < count; ++i) {
    const char* separator = i + 1 == count ? " or " : ", ";
    text.append(i == 0 ? "; did you mean " : separator).append('"' + unknown.suggestions[i] + '"');
  }
  return printable(count == 0 ? text : text + '?');
}

}  // namespace ffddm
