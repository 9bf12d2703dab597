// Tells the forms apart by how they open, and gives a reader's complaint its line and column.
#include "runtime/lcgr/formats/formats.hpp"

#include <algorithm>

#include "runtime/base/decode.hpp"
#include "runtime/base/diagnostic.hpp"
#include "runtime/lcgr/formats/prolog_lexer.hpp"
#include "runtime/lcgr/formats/prolog_names.hpp"

namespace ffddm {
namespace {

constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";

bool opens_as_json(std::string_view text) {
  return text.substr(std::min(text.find_first_not_of(" \t\r\n"), text.size())).starts_with('{');
}

/// With a directive or with any of our facts, so that a missing version is reported as that.
bool opens_as_text(std::string_view text) {
  text.remove_prefix(skip_prolog_layout(text, 0));
  const std::size_t name_end = text.find_first_not_of("abcdefghijklmnopqrstuvwxyz_");
  return text.starts_with(":-") || (text.starts_with(kReservedPrefix) &&
                                    name_end != std::string_view::npos && text[name_end] == '(');
}

bool opens_as_lcgr(std::string_view text) { return opens_as_json(text) || opens_as_text(text); }

}  // namespace

bool looks_like_lcgr(std::string_view bytes) {
  // Either format opens in ASCII, so only UTF-16 and UTF-32 need decoding, and they show a NUL
  // early.
  if (bytes.substr(0, 4).find('\0') == std::string_view::npos) {
    return opens_as_lcgr(bytes.substr(bytes.starts_with(kUtf8Mark) ? 3 : 0));
  }
  try {
    return opens_as_lcgr(decode_text(bytes, ""));
  } catch (const InputError&) {
    return false;
  }
}

Program read_lcgr(std::string_view bytes, const std::string& name) {
  std::string text = decode_text(bytes, name);
  try {
    return opens_as_json(text) ? read_json_form(text) : read_text_form(text);
  } catch (const Misread& misread) {
    const SourceFile file(name, std::move(text));
    throw InputError({file.at(misread.offset(), misread.what())});
  }
}

}  // namespace ffddm
