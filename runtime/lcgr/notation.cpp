#include "runtime/lcgr/notation.hpp"

#include <fmt/format.h>

#include "runtime/base/strings.hpp"

namespace ffddm {

std::string advice_on_adding(std::string_view word, Notation notation) {
  if (notation == Notation::nltk) {
    return fmt::format("to add a word, write a production such as N -> {0}{1}{0}",
                       word.find('\'') == std::string_view::npos ? '\'' : '"', word);
  }
  if (notation == Notation::tdl) {
    return fmt::format("to add a word, give the lexicon an entry that is spelt < {} >",
                       as_string(word));
  }
  if (notation == Notation::patr) {
    return fmt::format("to add a word, give the lexicon two lines such as '\\w {}' and '\\c N'",
                       word);
  }
  return fmt::format(
      "to add a word, write an entry such as (defword {} (n) ...){}",
      is_plain_name(word) ? std::string(word) : as_string(word),
      notation == Notation::lcgr ? " in the grammar's source, and compile that" : "");
}

}  // namespace ffddm
