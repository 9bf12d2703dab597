// Where the variables and structures of a block occur.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "runtime/terms/block.hpp"

namespace ffddm {

class Uses {
 public:
  explicit Uses(Block block);

  /// Its position among the block's cells.
  [[nodiscard]] std::uint32_t place(Term term) const {
    return static_cast<std::uint32_t>(term.identity() - block_.cells().data());
  }
  /// How many roots and arguments it is, those of goals among them.
  [[nodiscard]] std::uint32_t count(Term term) const { return uses_[place(term)].count; }
  /// A goal that has it as an argument.
  [[nodiscard]] std::optional<std::uint32_t> goal_of(Term term) const {
    return uses_[place(term)].goal;
  }
  /// Whether the roots reach the cell at this position.
  [[nodiscard]] bool is_shown(std::uint32_t place) const { return uses_[place].is_shown; }
  /// Whether it is the one root of the block.
  [[nodiscard]] bool is_root(Term term) const {
    return block_.root_count() == 1 && block_.root(0).identity() == term.identity();
  }
  /// A variable of which nothing at all is known.
  [[nodiscard]] bool is_idle(Term term) const {
    return term.cell() == kUnbound && count(term) == 1;
  }

 private:
  struct Use {
    std::uint32_t count = 0;
    std::optional<std::uint32_t> goal;
    bool is_shown = false;
  };

  void visit(Term term, bool is_shown);

  Block block_;
  std::vector<Use> uses_;
};

}  // namespace ffddm
