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
  /// The characters of the text that it covers, for a grammar with token mapping. With both at 0
  /// they are counted as if a space lay between each two tokens.
  std::size_t from = 0;
  std::size_t to = 0;
  /// That of each analysis, likewise for token mapping. One that is missing is 1.
  std::vector<double> probabilities = {};
  /// For a word from AMPLE: its fields as the file has them. A PATR-II grammar makes its entries of
  /// those analyses in them that `analyses` also has.
  std::string record = {};
};

enum class InputFormat { conllu, apertium, yy, ana };

/// The sentences of a UTF-8 text. Throws InputError with every fault; `name` stands for the file.
std::vector<std::vector<Token>> read_analysed(std::string_view text, InputFormat format,
                                              const std::string& name = "<input>");

}  // namespace ffddm
