#include "runtime/output/render/spacing.hpp"

namespace ffddm {

Spacing::Spacing(std::string_view sentence, const std::vector<std::string>& tokens)
    : tokens_(tokens), is_spaced_(tokens_.size(), true) {
  std::size_t end = 0;
  for (std::size_t i = 0; i < tokens_.size(); ++i) {
    if (const std::size_t start = sentence.find(tokens_[i], end); start != std::string::npos) {
      if (i > 0) {
        is_spaced_[i - 1] = start > end;
      }
      end = start + tokens_[i].size();
    }
  }
}

std::string Spacing::text(std::size_t start, std::size_t end) const {
  std::string text;
  for (std::size_t i = start; i < end; ++i) {
    text.append(tokens_[i]).append(i + 1 < end && is_spaced_[i] ? " " : "");
  }
  return text;
}

}  // namespace ffddm
