#include "runtime/lcgr/index/run_table.hpp"

#include <algorithm>
#include <bit>
#include <utility>
#include <vector>

namespace ffddm {

RunTable RunTable::of(const BlockTable& table) {
  RunTable frozen;
  std::vector<Slot> slots(std::bit_ceil(table.size() + table.size() / 2 + 1));
  for (std::uint32_t run = 0; run < table.size(); ++run) {
    frozen.runs.add({frozen.cells.add_all(table[run]), table.label(run)});
    const std::uint32_t hash = hash_run(table[run], table.label(run));
    std::size_t at = hash;
    while (slots[at &= slots.size() - 1].run != UINT32_MAX) {
      ++at;
    }
    slots[at] = {hash, run};
  }
  frozen.slots = Table<Slot>(std::move(slots));
  return frozen;
}

std::span<const Cell> RunTable::at(std::uint32_t run, std::uint32_t label) const {
  if (run >= runs.size() || runs[run].label != label) {
    return {};
  }
  const Range range = runs[run].cells;
  return std::uint64_t{range.first} + range.count <= cells.size() ? cells[range]
                                                                  : std::span<const Cell>();
}

std::optional<std::uint32_t> RunTable::find(std::span<const Cell> wanted,
                                            std::uint32_t label) const {
  const std::span<const Slot> rows = slots.rows();
  const std::uint32_t hash = hash_run(wanted, label);
  for (std::size_t tried = 0; tried < rows.size(); ++tried) {
    const Slot slot = rows[(hash + tried) & (rows.size() - 1)];
    if (slot.run == UINT32_MAX) {
      break;
    }
    if (slot.hash == hash && std::ranges::equal(at(slot.run, label), wanted)) {
      return slot.run;
    }
  }
  return std::nullopt;
}

}  // namespace ffddm
