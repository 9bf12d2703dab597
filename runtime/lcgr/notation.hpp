// What a grammar was written in, so that a message can use that notation's words.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace ffddm {

enum class Notation : std::uint8_t { ffddm, nltk, patr, tdl, lcgr };

struct NotationWords {
  std::string_view start;
  std::string_view macro;
};

constexpr NotationWords words_of(Notation notation) {
  if (notation == Notation::patr) {
    return {"the start symbol", "template"};
  }
  if (notation == Notation::tdl) {
    return {"the root", "instance"};
  }
  return {notation == Notation::nltk ? "%start" : "defstart", "macro"};
}

/// `to add a word, write an entry such as (defword dog (n) ...)`.
std::string advice_on_adding(std::string_view word, Notation notation);

}  // namespace ffddm
