// A sentence's tokens put together again, with a space where anything stood between two of them.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "ffddm/parser.hpp"

namespace ffddm {

class Spacing {
 public:
  Spacing(std::string_view sentence, const std::vector<std::string>& tokens);
  explicit Spacing(const Parse& parse) : Spacing(parse.sentence(), parse.tokens()) {}

  /// Whether a space follows the token. One follows the last.
  [[nodiscard]] bool is_spaced(std::size_t token) const { return is_spaced_[token]; }

  /// The tokens from `start` up to `end`.
  [[nodiscard]] std::string text(std::size_t start, std::size_t end) const;

 private:
  const std::vector<std::string>& tokens_;
  std::vector<bool> is_spaced_;
};

}  // namespace ffddm
