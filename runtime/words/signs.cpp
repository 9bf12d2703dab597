#include "runtime/words/signs.hpp"

#include <utf8proc.h>

#include "runtime/base/unicode.hpp"

namespace ffddm {
namespace {

utf8proc_category_t category_of(char32_t code) {
  return utf8proc_category(static_cast<utf8proc_int32_t>(code));
}

bool is_numeral(char32_t code) {
  return category_of(code) == UTF8PROC_CATEGORY_ND || category_of(code) == UTF8PROC_CATEGORY_NO;
}

bool is_point(char32_t code) { return code == U'.' || code == U',' || code == U'．'; }

/// `5`, `.5`, `$5` or `-5`, and whatever follows.
bool opens_with_number(std::string_view text) {
  for (std::size_t offset = 0; offset < text.size();) {
    const char32_t code = next_code_point(text, offset);
    if (!is_point(code) && !is_minus(code) && category_of(code) != UTF8PROC_CATEGORY_SC) {
      return is_numeral(code);
    }
  }
  return false;
}

bool ends_with_number(std::string_view text) {
  char32_t last = 0;
  for (std::size_t offset = 0; offset < text.size();) {
    last = next_code_point(text, offset);
  }
  return is_numeral(last);
}

/// The pieces after it have been judged already.
bool is_sign(const std::vector<TextPiece>& pieces, std::size_t at) {
  std::size_t offset = 0;
  const char32_t code = next_code_point(pieces[at].text, offset);
  const bool touches_last = at > 0 && pieces[at - 1].gap != TextPiece::Gap::space;
  const bool touches_next = pieces[at].gap != TextPiece::Gap::space;
  const bool is_after = touches_last && ends_with_number(pieces[at - 1].text);
  const bool is_before =
      at + 1 < pieces.size() && (pieces[at + 1].is_sign || opens_with_number(pieces[at + 1].text));
  if (is_point(code)) {
    return touches_next && is_before && (is_after || !touches_last);
  }
  if (is_minus(code) || code == U'〜') {
    return is_after || (is_before && (touches_next || !touches_last));
  }
  return category_of(code) == UTF8PROC_CATEGORY_PD && touches_next && is_before;
}

}  // namespace

void keep_signs(std::vector<TextPiece>& pieces) {
  for (std::size_t at = pieces.size(); at-- > 0;) {
    if (pieces[at].droppable && is_sign(pieces, at)) {
      pieces[at].droppable = false;
      pieces[at].is_sign = true;
    }
  }
}

}  // namespace ffddm
