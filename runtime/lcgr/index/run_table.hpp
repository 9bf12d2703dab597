// A BlockTable as it lies in a file: it is searched in place, and cannot grow.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "runtime/program/table.hpp"
#include "runtime/terms/block_table.hpp"

namespace ffddm {

/// Its functions are safe whatever the tables hold.
struct RunTable {
  struct Run {
    Range cells;
    std::uint32_t label;
  };
  struct Slot {
    std::uint32_t hash = 0;
    /// UINT32_MAX in a free slot.
    std::uint32_t run = UINT32_MAX;
  };

  Table<Cell> cells;
  Table<Run> runs;
  Table<Slot> slots;

  /// The runs keep their numbers.
  static RunTable of(const BlockTable& table);

  /// Empty if there is no such run with this label.
  [[nodiscard]] std::span<const Cell> at(std::uint32_t run, std::uint32_t label) const;
  [[nodiscard]] std::optional<std::uint32_t> find(std::span<const Cell> wanted,
                                                  std::uint32_t label) const;
};

}  // namespace ffddm
