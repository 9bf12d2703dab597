// Typed terms without goals, in a form that is made for very large ones. It means just what the
// terms mean. Its two low bits say what a cell is:
//
//   value    a part that shares nothing with the rest, by its number (see values.hpp); 0 is any
//   pointer  the signed distance to a node, or to a cell that holds a value for several places
//   node     a sort and a width; the arguments are the cells that follow
//
// So only the nodes on the way to something shared are spelt out, and most of a category is
// compared, unified and copied a cell at a time. Nothing ever points at an argument.
#pragma once

#include <cstdint>
#include <exception>

#include "runtime/terms/cell.hpp"

namespace ffddm::graphs {

/// The grammar has a disjunction, a difference or a size that only the solver can deal with.
class NeedsSolver : public std::exception {};

/// A set of types or atoms. 0 is any.
enum class SortId : std::uint32_t {};
inline constexpr SortId kAnySort{0};
inline constexpr std::uint32_t kMaxSorts = 1U << 19;
inline constexpr std::uint32_t kMaxWidth = (1U << 10) - 1;

/// A cell that is a value.
using Value = Cell;
inline constexpr Value kAnyValue = 0;
/// No value: what a failed unification gives.
inline constexpr Value kClash = 1;
/// Something in the value is opaque, so two copies of it may differ.
inline constexpr Cell kHidesBit = 2;
/// Nothing more can be said of the value, so it need never be shared.
inline constexpr Cell kGroundBit = 4;
/// The node stands for something that was left out (see pruner.hpp).
inline constexpr Cell kOpaqueBit = 1U << 12;

constexpr bool is_value(Cell cell) { return (cell & 1U) == 0; }
constexpr bool is_pointer(Cell cell) { return (cell & 3U) == 1; }
constexpr bool is_node(Cell cell) { return (cell & 3U) == 3; }

constexpr Value value_cell(std::uint32_t number, Cell bits) { return number << 3 | bits; }
constexpr Cell pointer_cell(std::uint32_t from, std::uint32_t to) { return (to - from) << 2 | 1U; }
constexpr Cell node_cell(SortId sort, std::uint32_t width) {
  return raw(sort) << 13 | width << 2 | 3U;
}

constexpr std::uint32_t number_of(Value value) { return value >> 3; }
constexpr SortId sort_in(Cell node) { return SortId{node >> 13}; }
constexpr std::uint32_t width_of(Cell node) { return (node >> 2) & kMaxWidth; }
constexpr bool hides(Cell node) { return (node & kOpaqueBit) != 0; }
constexpr Cell with_width(Cell node, std::uint32_t width) {
  return (node & ~(kMaxWidth << 2)) | width << 2;
}

inline const Cell* follow(const Cell* cell) {
  while (is_pointer(*cell)) {
    cell += distance_of(*cell);
  }
  return cell;
}

}  // namespace ffddm::graphs
