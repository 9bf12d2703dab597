// Interns runs of cells, so that comparing two of them is comparing two numbers.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "runtime/terms/cell.hpp"

namespace ffddm {

/// XXH3.
std::uint64_t hash_bytes(std::string_view bytes);

/// What a table goes by.
std::uint32_t hash_run(std::span<const Cell> cells, std::uint32_t label);

/// Runs are numbered from 0 in order of arrival, and never move.
class BlockTable {
 public:
  struct Interned {
    std::uint32_t index;
    bool is_new;
  };

  /// Equal runs with different labels are kept apart.
  Interned intern(std::span<const Cell> cells, std::uint32_t label = 0);
  [[nodiscard]] std::optional<std::uint32_t> find(std::span<const Cell> cells,
                                                  std::uint32_t label = 0) const;

  [[nodiscard]] std::span<const Cell> operator[](std::uint32_t index) const {
    return {runs_[index].cells, runs_[index].size};
  }
  [[nodiscard]] std::uint32_t label(std::uint32_t index) const { return runs_[index].label; }
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(runs_.size()); }
  [[nodiscard]] std::size_t bytes() const;

  /// Keeps a little memory for the next use, and room for the number of runs that it expects.
  void clear(std::size_t expected = 0);

 private:
  struct Run {
    const Cell* cells;
    std::uint32_t size;
    std::uint32_t label;
  };
  struct Slot {
    std::uint32_t hash;
    /// One more than the run's number, so that a slot of zeros is free.
    std::uint32_t runs;
  };

  /// The slot that has the run, or else the free one where it belongs.
  [[nodiscard]] std::size_t slot_for(std::span<const Cell> cells, std::uint32_t label,
                                     std::uint32_t hash) const;
  const Cell* store(std::span<const Cell> cells);
  std::span<Cell> add_chunk(std::size_t cells);
  void grow();

  std::vector<Run> runs_;
  std::vector<Slot> slots_;
  std::vector<std::unique_ptr<Cell[]>> chunks_;
  std::span<Cell> room_;
  std::size_t stored_cells_ = 0;
};

}  // namespace ffddm
