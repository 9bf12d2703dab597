#include "runtime/terms/block_table.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

#include "runtime/terms/footprint.hpp"

namespace ffddm {
namespace {

constexpr std::size_t kSmallChunk = 1U << 8;
constexpr std::size_t kLargeChunk = 1U << 18;

}  // namespace

std::uint64_t hash_bytes(std::string_view bytes) { return XXH3_64bits(bytes.data(), bytes.size()); }

// The label is mixed in afterwards: as XXH3's seed it would cost a key derivation each time.
std::uint32_t hash_run(std::span<const Cell> cells, std::uint32_t label) {
  return static_cast<std::uint32_t>(XXH3_64bits(cells.data(), cells.size_bytes())) +
         label * 0x9E3779B1U;
}

inline std::size_t BlockTable::slot_for(std::span<const Cell> cells, std::uint32_t label,
                                        std::uint32_t hash) const {
  const std::size_t mask = slots_.size() - 1;
  std::size_t at = hash & mask;
  for (; slots_[at].runs != 0; at = (at + 1) & mask) {
    const Run& run = runs_[slots_[at].runs - 1];
    if (slots_[at].hash == hash && run.label == label && run.size == cells.size() &&
        std::equal(cells.begin(), cells.end(), run.cells)) {
      break;
    }
  }
  return at;
}

std::optional<std::uint32_t> BlockTable::find(std::span<const Cell> cells,
                                              std::uint32_t label) const {
  const std::uint32_t runs =
      slots_.empty() ? 0 : slots_[slot_for(cells, label, hash_run(cells, label))].runs;
  return runs == 0 ? std::nullopt : std::optional(runs - 1);
}

BlockTable::Interned BlockTable::intern(std::span<const Cell> cells, std::uint32_t label) {
  if (2 * runs_.size() >= slots_.size()) {
    grow();
  }
  const std::uint32_t hash = hash_run(cells, label);
  const std::size_t at = slot_for(cells, label, hash);
  if (slots_[at].runs != 0) {
    return {slots_[at].runs - 1, false};
  }
  runs_.push_back({store(cells), static_cast<std::uint32_t>(cells.size()), label});
  slots_[at] = {hash, size()};
  return {size() - 1, true};
}

std::size_t BlockTable::bytes() const {
  return stored_cells_ * sizeof(Cell) + footprint(runs_) +
         footprint(runs_.size(), slots_.size(), sizeof(Slot));
}

void BlockTable::clear(std::size_t expected) {
  constexpr std::size_t kFewSlots = 128;
  slots_.resize(std::max(std::min(slots_.size(), kFewSlots), std::bit_ceil(2 * expected + 1)));
  std::memset(slots_.data(), 0, std::span(slots_).size_bytes());
  runs_.clear();
  if (chunks_.size() == 1) {
    room_ = {chunks_.front().get(), stored_cells_};
  } else if (!chunks_.empty()) {
    chunks_.clear();
    room_ = add_chunk(std::min<std::size_t>(std::exchange(stored_cells_, 0), kLargeChunk));
  }
}

std::span<Cell> BlockTable::add_chunk(std::size_t cells) {
  chunks_.push_back(std::make_unique_for_overwrite<Cell[]>(cells));
  stored_cells_ += cells;
  return {chunks_.back().get(), cells};
}

const Cell* BlockTable::store(std::span<const Cell> cells) {
  if (room_.size() < cells.size()) {
    room_ = add_chunk(std::max(std::clamp(stored_cells_, kSmallChunk, kLargeChunk), cells.size()));
  }
  Cell* const start = room_.data();
  std::copy(cells.begin(), cells.end(), start);
  room_ = room_.subspan(cells.size());
  return start;
}

void BlockTable::grow() {
  std::vector<Slot> larger(std::max<std::size_t>(16, 2 * slots_.size()));
  const std::size_t mask = larger.size() - 1;
  for (const Slot& slot : slots_) {
    if (slot.runs == 0) {
      continue;
    }
    std::size_t at = slot.hash & mask;
    while (larger[at].runs != 0) {
      at = (at + 1) & mask;
    }
    larger[at] = slot;
  }
  slots_ = std::move(larger);
}

}  // namespace ffddm
