// Sentences that another program has split and analysed. docs/words.md describes the formats.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "ffddm/error.hpp"

namespace ffddm {

/// What a `deftoken` gets as `?lemma` and `?tags`.
struct Analysis {
  std::string lemma;
  std::vector<std::string> tags;

  bool operator==(const Analysis&) const = default;
};

struct Token {
  std::string form;
  std::vector<Analysis> analyses;
  /// In a lattice, the points that it lies between. With both at 0 it follows the token before it.
  std::size_t start = 0;
  std::size_t end = 0;
};

enum class InputFormat { conllu, apertium, yy };

/// The sentences of a UTF-8 text. Throws InputError with every fault; `name` stands for the file.
std::vector<std::vector<Token>> read_analysed(std::string_view text, InputFormat format,
                                              const std::string& name = "<input>");

}  // namespace ffddm
