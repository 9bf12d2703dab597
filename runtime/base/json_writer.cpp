#include "runtime/base/json_writer.hpp"

#include <fmt/format.h>

#include "runtime/base/unicode.hpp"

namespace ffddm {

std::string json_escape(char32_t code, bool in_capitals) {
  if (code > 0xFFFF) {
    return json_escape(0xD800 + ((code - 0x10000) >> 10), in_capitals) +
           json_escape(0xDC00 + (code & 0x3FF), in_capitals);
  }
  return fmt::format(fmt::runtime(in_capitals ? "\\u{:04X}" : "\\u{:04x}"),
                     static_cast<unsigned>(code));
}

JsonWriter& JsonWriter::value(double number) { return raw(fmt::format("{}", number)); }

JsonWriter& JsonWriter::value(std::string_view text) {
  raw("\"");
  for (std::size_t end = 0; end < text.size();) {
    if (const char byte = text[end]; byte >= ' ' && byte <= '~') {
      if (byte == '"' || byte == '\\') {
        out_ += '\\';
      }
      out_ += byte;
      ++end;
      continue;
    }
    const std::size_t start = end;
    const char32_t code = next_code_point(text, end);
    const std::string_view bytes = text.substr(start, end - start);
    out_ += printable(bytes) == bytes ? std::string(bytes) : json_escape(code);
  }
  out_ += '"';
  return *this;
}

}  // namespace ffddm
