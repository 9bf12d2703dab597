#include "runtime/lcgr/formats/quoting.hpp"

#include <fmt/format.h>
#include <utf8proc.h>

#include <cstdint>

#include "runtime/base/json_writer.hpp"
#include "runtime/base/unicode.hpp"

namespace ffddm {
namespace {

bool is_visible(char32_t code) {
  const utf8proc_category_t category = utf8proc_category(static_cast<utf8proc_int32_t>(code));
  return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_SO;
}

std::string escape(std::uint32_t code, Quoting quoting) {
  return quoting == Quoting::prolog ? fmt::format("\\x{:X}\\", code) : json_escape(code, true);
}

void append_escaped(std::string& out, std::string_view text, Quoting quoting, bool ascii_only) {
  const char quote = quoting == Quoting::prolog ? '\'' : '"';
  out += quote;
  for (std::size_t at = 0; at < text.size();) {
    if (const char c = text[at]; c >= ' ' && c <= '~') {
      out.append(c == quote || c == '\\' ? 1 : 0, '\\') += c;
      ++at;
    } else if (const char32_t code = next_code_point(text, at); ascii_only || !is_visible(code)) {
      out += escape(code, quoting);
    } else {
      append_code_point(out, code);
    }
  }
  out += quote;
}

}  // namespace

void append_quoted(std::string& out, std::string_view text, Quoting quoting) {
  const std::size_t start = out.size();
  append_escaped(out, text, quoting, false);
  // What is tried is the written form: a mark could also join the last digit of an escape.
  const std::string_view written = std::string_view(out).substr(start);
  if (!is_ascii(written) && compose(written) != written) {
    out.resize(start);
    append_escaped(out, text, quoting, true);
  }
}

}  // namespace ffddm
