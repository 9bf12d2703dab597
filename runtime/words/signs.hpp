// Punctuation beside a number changes its value, so the tokenizer must not drop it.
//
//   –200   - 200   200-   ,5   --$5       but not   well - he left   200 — he said   (200).
#pragma once

#include <vector>

#include "runtime/words/pieces.hpp"

namespace ffddm {

/// Marks each such piece as a sign, which cannot be dropped.
void keep_signs(std::vector<TextPiece>& pieces);

/// A hyphen, a minus sign or an en dash. People type any of them for the others.
constexpr bool is_minus(char32_t code) {
  return code == U'-' || (code >= U'‐' && code <= U'–') || code == U'−' || code == U'﹣' ||
         code == U'－';
}

}  // namespace ffddm
