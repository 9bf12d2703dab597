// What the tokens of a word, or its analysis, say of its entry, in a form that any solver can load.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "runtime/terms/block.hpp"

namespace ffddm {

struct EntryTokens {
  /// One value, without goals. Two that one tokenizer has made are equal just if their cells are.
  BlockCells cells;
  /// Other such values that the entry may have instead.
  std::vector<BlockCells> alternatives;
  /// The atoms of each domain among those cells.
  std::map<Cell, std::shared_ptr<const std::vector<Cell>>> domains;
  /// The tokens' forms, with spaces between them.
  std::string form;
};

}  // namespace ffddm
