// The rules and entries that no parse of any sentence has used. They are read off the packed
// forest, so a sentence costs the same whether it has one parse or infinitely many.
#pragma once

#include <string>
#include <vector>

#include "ffddm/parser.hpp"

namespace ffddm {

class Coverage {
 public:
  explicit Coverage(Grammar grammar);

  /// The sentence must have a parse.
  void add(const Parse& parse);

  /// A line for each unused rule, one for each word with unused entries, and the totals.
  [[nodiscard]] std::string describe() const;

 private:
  Grammar grammar_;
  std::vector<bool> rules_;
  std::vector<bool> entries_;
};

}  // namespace ffddm
