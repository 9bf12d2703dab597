// Checks trees one by one. Those of a sentence share most of their phrases, so each phrase is given
// a number, and its features are kept for as long as there is room.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "runtime/forest/derivations.hpp"
#include "runtime/idioms/idiom_rules.hpp"
#include "runtime/terms/block_table.hpp"

namespace ffddm {

class TreeCheck {
 public:
  TreeCheck(Meanings& meanings, IdiomRules& rules, std::size_t room)
      : meanings_(meanings), rules_(rules), room_(room) {}

  /// The number of a phrase, from those of its daughters.
  std::uint32_t phrase_of(Piece source, std::span<const std::uint32_t> daughters);
  std::uint32_t phrase_of(const Steps& tree);
  /// Whether the tree is exempt, or its MRS passes. Throws LimitError.
  bool passes(std::uint32_t root);

  [[nodiscard]] std::size_t bytes() const { return phrases_.bytes() + solved_bytes_; }

 private:
  void solve_below(std::uint32_t root);
  /// Its daughters have been solved.
  BlockCells solve(std::uint32_t phrase);

  Meanings& meanings_;
  IdiomRules& rules_;
  std::size_t room_;
  /// The kind and the number of the source, and then the daughters.
  BlockTable phrases_;
  /// By phrase; empty where it is not known.
  std::vector<BlockCells> solved_;
  std::size_t solved_bytes_ = 0;
};

}  // namespace ffddm
