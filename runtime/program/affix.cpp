#include "runtime/program/affix.hpp"

#include "runtime/base/unicode.hpp"

namespace ffddm {

std::vector<AffixPart> read_affix(std::string_view text) {
  std::vector<AffixPart> parts;
  for (std::size_t offset = 0; offset < text.size();) {
    const std::size_t start = offset;
    const char32_t code = next_code_point(text, offset);
    if (is_space(code)) {
      throw BadAffix("an affix cannot have white space in it");
    }
    if (code == '{' && !text.substr(offset).starts_with('{')) {
      const std::size_t end = text.find('}', offset);
      if (end == std::string_view::npos) {
        throw BadAffix("this affix has a '{' that is never closed; the brace itself is written {{");
      }
      parts.push_back({std::string(text.substr(offset, end - offset)), true});
      offset = end + 1;
      continue;
    }
    if (parts.empty() || parts.back().is_class) {
      parts.emplace_back();
    }
    parts.back().text += text.substr(start, offset - start);
    offset += code == '{' ? 1 : 0;
  }
  return parts;
}

}  // namespace ffddm
