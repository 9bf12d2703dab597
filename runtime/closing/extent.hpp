// Says of a few cells whether a term has them. Unlike a list of its variables, this costs little
// for the empty arguments of a wide structure: they are known by the structure that they lie in.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "runtime/terms/heap.hpp"
#include "runtime/terms/quad.hpp"

namespace ffddm::closing {

class Extent {
 public:
  void survey(const Heap& heap, Address term) {
    const Cell* const cells = heap.data();
    const CellNotes::Sheet linked = linked_.reset(size_ = heap.size());
    runs_.clear();
    std::uint32_t place = 0;
    const auto meet = [&](Address at, std::uint32_t own_place) {
      if (const Cell cell = follow_links(cells, at); !is_atom(cell) && !linked.has(at)) {
        linked.set(at, own_place);
        if (is_header(cell)) {
          runs_.push_back({at + 1, arity_of(cell), place + 1});
          place += arity_of(cell);
        }
      }
    };
    meet(term, 0);
    for (std::size_t done = 0; done < runs_.size();) {
      const auto [first, count, first_place] = runs_[done++];
      for (std::uint32_t i = 0; (i = skip_plain(cells + first, i, count)) < count; ++i) {
        if (is_link(cells[first + i])) {
          meet(first + i, first_place + i);
        }
      }
    }
  }

  /// For a variable or a structure, with its links followed: where the term first has it, in an
  /// order that depends on the term alone.
  [[nodiscard]] std::optional<std::uint32_t> place_of(Address at) const {
    std::optional<std::uint32_t> place;
    if (at < size_ && linked_.has(at)) {
      place = linked_.get(at);
    }
    for (const auto [first, count, first_place] : runs_) {
      if (at - first < count) {
        return std::min(first_place + (at - first), place.value_or(UINT32_MAX));
      }
    }
    return place;
  }

 private:
  /// The arguments of a structure.
  struct Run {
    Address first;
    std::uint32_t count;
    std::uint32_t first_place;
  };

  std::vector<Run> runs_;
  CellNotes linked_;
  Address size_ = 0;
};

}  // namespace ffddm::closing
