#include "runtime/terms/packer.hpp"

#include <algorithm>

#include "runtime/terms/quad.hpp"

namespace ffddm {
namespace {

/// Up to this many structures, looking for equal ones pairwise is cheaper than hashing them all.
constexpr std::size_t kFewStructures = 48;

}  // namespace

Block Packer::pack(Heap& heap, std::span<const Address> roots, std::span<const Address> goals) {
  copy(heap, roots, goals);
  if (may_have_duplicates() && merge_duplicates(heap)) {
    copy(heap, roots, goals);
  }
  cells_packed_ += size_;
  return Block({cells_.data(), size_});
}

void Packer::copy(Heap& heap, std::span<const Address> roots, std::span<const Address> goals) {
  size_ = static_cast<std::uint32_t>(Block::kFirstRoot + roots.size() + goals.size());
  if (cells_.size() < size_ + heap.size()) {
    cells_.resize(2 * (size_ + heap.size()));
  }
  notes_.reset(heap.size());
  structures_.clear();
  shared_.clear();

  cells_[0] = static_cast<Cell>(roots.size());
  cells_[1] = static_cast<Cell>(goals.size());
  std::uint32_t next = Block::kFirstRoot;
  for (const auto part : {roots, goals}) {
    for (const Address source : part) {
      copy_cell(heap, source, next++);
    }
  }
  // The list is the queue: copying a structure's arguments adds to it.
  for (std::size_t done = 0; done < structures_.size();) {
    const Copy structure = structures_[done];
    const std::uint32_t arity = arity_of(cells_[structure.target]);
    if (arity >= kWideArity) {
      const bool is_first = copy_wide(heap, structure, arity);
      structures_[done++].is_first = is_first;
      continue;
    }
    bool is_first = false;
    for (std::uint32_t i = 1; i <= arity; ++i) {
      is_first |= copy_cell(heap, structure.source + i, structure.target + i);
    }
    structures_[done++].is_first = is_first;
  }
}

[[gnu::always_inline]] inline bool Packer::copy_cell(Heap& heap, Address source,
                                                     std::uint32_t target) {
  source = heap.resolve(source);
  const Cell cell = heap[source];
  if (is_atom(cell)) {
    cells_[target] = cell;
    return false;
  }
  if (notes_.has(source)) {
    cells_[target] = link_cell(target, notes_.get(source));
    shared_.push_back(notes_.get(source));
    return false;
  }
  if (is_header(cell)) {
    notes_.set(source, size_);
    structures_.push_back({source, size_, false});
    cells_[target] = link_cell(target, size_);
    const Cell header = heap.fitted_header(source);
    cells_[size_] = header;
    size_ += 1 + arity_of(header);
  } else {
    notes_.set(source, target);
    cells_[target] = cell;
  }
  return true;
}

// Four cells that all link to four adjacent ones, as unifying and overriding leave them, are read
// there.
bool Packer::copy_wide(Heap& heap, Copy structure, std::uint32_t arity) {
  const Cell* const cells = heap.data();
  const CellNotes::Sheet notes = notes_.sheet();
  bool is_first = false;
  for (std::uint32_t i = 1; i <= arity;) {
    if (i + kQuadCells - 1 <= arity) {
      Address source = structure.source + i;
      Quad quad = load_quad(cells + source);
      while (is_link(quad[0]) && !is_any(quad != quad[0])) {
        quad = load_quad(cells + (source += distance_of(quad[0])));
      }
      if (!is_any(are_complex(quad)) && notes.set_four_if_new(source, structure.target + i)) {
        store_quad(&cells_[structure.target + i], quad);
        is_first |= is_any(quad == 0);
        i += kQuadCells;
        continue;
      }
    }
    for (const std::uint32_t end = std::min(i + kQuadCells, arity + 1); i < end; ++i) {
      is_first |= copy_cell(heap, structure.source + i, structure.target + i);
    }
  }
  return is_first;
}

// If any two structures are equal, then some two have the very same arguments.
bool Packer::may_have_duplicates() const {
  for (std::size_t later = 1; later < structures_.size(); ++later) {
    if (structures_[later].is_first) {
      continue;
    }
    if (later > kFewStructures) {
      return true;
    }
    for (std::size_t earlier = 0; earlier < later; ++earlier) {
      if (equal(structures_[earlier], structures_[later])) {
        return true;
      }
    }
  }
  return false;
}

bool Packer::equal(const Copy& left, const Copy& right) const {
  const Term a(&cells_[left.target]);
  const Term b(&cells_[right.target]);
  if (a.cell() != b.cell()) {
    return false;
  }
  for (std::uint32_t i = 0; i < a.arity(); ++i) {
    const Term x = a.argument(i);
    const Term y = b.argument(i);
    if (x.is_atom() ? x.cell() != y.cell() : x.identity() != y.identity()) {
      return false;
    }
  }
  return true;
}

// What only one place has comes later in the block than that place. The rest get their notes.
Addresses Packer::find_candidates() {
  is_unique_.assign(size_, 1);
  for (const std::uint32_t cell : shared_) {
    is_unique_[cell] = 0;
  }
  Addresses candidates;
  for (auto structure = structures_.rbegin(); structure != structures_.rend(); ++structure) {
    bool is_unique = false;
    const std::uint32_t last = structure->target + arity_of(cells_[structure->target]);
    for (std::uint32_t at = last; at > structure->target && !is_unique; --at) {
      const Cell cell = cells_[at];
      is_unique = !is_atom(cell) && is_unique_[is_link(cell) ? at + distance_of(cell) : at] != 0;
    }
    if (is_unique) {
      notes_.set(structure->source, 0);
    } else {
      is_unique_[structure->target] = 0;
      candidates.push_back(structure->source);
    }
  }
  return candidates;
}

// Interns the structures from the leaves up, each as its header and the places of its arguments.
bool Packer::merge_duplicates(Heap& heap) {
  notes_.reset(heap.size());
  Addresses stack = find_candidates();
  shapes_.clear(stack.size());
  Addresses first_with_shape;
  std::vector<Cell> shape;
  bool merged = false;

  while (!stack.empty()) {
    const Address at = stack.back();
    if (notes_.has(at)) {
      stack.pop_back();
      continue;
    }
    const std::size_t waiting = stack.size();
    shape.assign(1, heap.fitted_header(at));
    for (std::uint32_t i = 1; i <= arity_of(shape.front()); ++i) {
      const Address argument = heap.resolve(at + i);
      shape.push_back(is_atom(heap[argument]) ? heap[argument] : link_cell(0, argument));
      if (is_header(heap[argument]) && !notes_.has(argument)) {
        stack.push_back(argument);
      }
    }
    if (stack.size() > waiting) {
      continue;
    }
    notes_.set(at, 0);
    const auto [index, is_new] = shapes_.intern(shape);
    if (is_new) {
      first_with_shape.push_back(at);
    } else {
      heap.merge(at, first_with_shape[index]);
      merged = true;
    }
  }
  return merged;
}

}  // namespace ffddm
