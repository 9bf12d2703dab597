#include "runtime/graphs/workspace.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace ffddm::graphs {
namespace {

enum Finiteness : std::uint32_t { kNotSeen, kOnPath, kFinite };

/// A constraint could go round a cycle for ever, so after this many one is looked for now and then.
constexpr std::uint32_t kUsualConstraints = 256;

}  // namespace

Workspace::Workspace(SortTable& sorts, FindConstraints find_constraints)
    : sorts_(sorts),
      find_constraints_(std::move(find_constraints)),
      cells_(std::make_unique_for_overwrite<Cell[]>(kMaxCells)),
      notes_(std::make_unique_for_overwrite<std::uint32_t[]>(kMaxCells)),
      out_(std::make_unique_for_overwrite<Cell[]>(kMaxCells)) {}

Place Workspace::add_node(Cell node) {
  const Place at = allocate(1 + width_of(node));
  cells_[at] = node;
  std::fill_n(&cells_[at] + 1, width_of(node), kAnyValue);
  return at;
}

Place Workspace::add_shared(Value value) {
  const Place at = allocate(1);
  cells_[at] = value;
  return at;
}

Place Workspace::open(Place argument) {
  const Place at = resolve(argument);
  if (is_node(cells_[at])) {
    return at;
  }
  const Place node = load(cells_[at]);
  point(at, node);
  return node;
}

[[gnu::always_inline]] inline Value Workspace::meet(Value left, Value right) {
  if (left == right && (left & kHidesBit) == 0) {
    return left;
  }
  if ((left & right & kGroundBit) != 0) {
    return kClash;
  }
  const auto key = pair_key(std::min(left, right), std::max(left, right));
  const auto known = meets_.find(key);
  return known != meets_.end() ? known->second : add_meet(key, left, right);
}

[[gnu::noinline]] Value Workspace::add_meet(std::uint64_t key, Value left, Value right) {
  const Scope scope(*this);
  const std::size_t earlier_looks = looks_.size();
  const Place root = load(left);
  const Value both = absorb(root, right) && settle() && is_finite(root) ? freeze(root) : kClash;
  if (both == kClash || looks_.size() == earlier_looks) {
    meets_.emplace(key, both);
  }
  return both;
}

bool Workspace::unify(Place left, Place right) {
  left = resolve(left);
  right = resolve(right);
  if (left == right) {
    return true;
  }
  if (is_value(cells_[left])) {
    std::swap(left, right);
  }
  if (const Cell value = cells_[right]; is_value(value)) {
    point(right, left);
    return value == kAnyValue || absorb(left, value);
  }
  return unify_nodes(left, right);
}

bool Workspace::absorb(Place at, Value value) {
  at = resolve(at);
  const Cell cell = cells_[at];
  if (is_node(cell)) {
    return unify_nodes(at, load(value));
  }
  return (cells_[at] = cell == kAnyValue ? value : meet(cell, value)) != kClash;
}

bool Workspace::unify_nodes(Place left, Place right) {
  Cell* const cells = cells_.get();
  if (hides(cells[left] | cells[right])) {
    return unify_opaque(left, right);
  }
  if (width_of(cells[left]) < width_of(cells[right])) {
    std::swap(left, right);
  }
  const Cell wider = cells[left];
  const Cell narrower = cells[right];
  if (sort_in(wider) != sort_in(narrower)) {
    const SortId sort = sorts_.meet(sort_in(wider), sort_in(narrower));
    if (sort == kNo<SortId>) {
      return false;
    }
    cells[left] = node_cell(sort, width_of(wider));
    if (sort != sort_in(wider) && sort != sort_in(narrower)) {
      due_.push_back(left);
    }
  }
  point(right, left);
  const Descent descent(*this);
  for (std::uint32_t i = 1; i <= width_of(narrower); ++i) {
    const Cell b = cells[right + i];
    if (b == kAnyValue) {
      continue;
    }
    const Cell a = cells[left + i];
    bool holds = true;
    if (a == kAnyValue) {
      copy_argument(right + i, left + i);
    } else if (is_value(a | b)) {
      holds = (cells[left + i] = meet(a, b)) != kClash;
    } else if (is_value(a)) {
      copy_argument(right + i, left + i);
      holds = absorb(left + i, a);
    } else {
      holds = is_value(b) ? absorb(left + i, b) : unify(left + i, right + i);
    }
    // Only a cycle can have led back to the node.
    if (!holds || !is_node(cells[left])) {
      return false;
    }
  }
  return true;
}

// What the other side asks for is let through, since the rest may well fail anyway.
[[gnu::noinline]] bool Workspace::unify_opaque(Place left, Place right) {
  if (!hides(cells_[left])) {
    std::swap(left, right);
  }
  const SortId opaque = sort_in(cells_[left]);
  const Cell other = cells_[right];
  const SortId sort = sorts_.meet(sorts_.known(opaque), sorts_.known(sort_in(other)));
  if (sort == kNo<SortId>) {
    return false;
  }
  if (hides(other)) {
    looks_.push_back({.site = sorts_.site(opaque), .other = sorts_.site(sort_in(other))});
  } else if (width_of(other) > 0) {
    looks_.push_back({sorts_.site(opaque)});
  } else if (sort != sorts_.known(opaque)) {
    looks_.push_back({sorts_.site(opaque), sort_in(other)});
  }
  point(right, left);
  return true;
}

bool Workspace::settle() {
  for (std::uint32_t done = 1; due_.size() > first_due_; ++done) {
    const Place node = resolve(due_.back());
    due_.pop_back();
    if (hides(cells_[node])) {
      continue;
    }
    const Value constraints = find_constraints_(sort_in(cells_[node]));
    if (constraints == kClash || (constraints != kAnyValue && !absorb(node, constraints)) ||
        (done >= kUsualConstraints && std::has_single_bit(done) && !is_finite(node))) {
      return false;
    }
  }
  return true;
}

void Workspace::clear_notes() { std::fill(&notes_[floor_], &notes_[floor_] + (top_ - floor_), 0); }

bool Workspace::is_finite(Place at) {
  clear_notes();
  at = resolve(at);
  return is_value(cells_[at]) || visit_finite(at);
}

bool Workspace::visit_finite(Place node) {
  const Descent descent(*this);
  notes_[node] = kOnPath;
  const Place last = node + width_of(cells_[node]);
  for (Place argument = node + 1; argument <= last; ++argument) {
    if (is_value(cells_[argument])) {
      continue;
    }
    const Place at = resolve(argument);
    point(argument, at);
    if (is_node(cells_[at]) && notes_[at] != kFinite &&
        (notes_[at] == kOnPath || !visit_finite(at))) {
      return false;
    }
  }
  notes_[node] = kFinite;
  return true;
}

std::size_t Workspace::bytes() const { return values_.bytes() + footprint(meets_); }

}  // namespace ffddm::graphs
