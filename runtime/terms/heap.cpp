#include "runtime/terms/heap.hpp"

#include <fmt/format.h>
#include <array>
#include <utility>

#include "ffddm/error.hpp"
#include "runtime/terms/quad.hpp"

namespace ffddm {
namespace {

constexpr std::size_t kMaxHeapCells = std::size_t{1} << 24;

enum VisitState : std::uint32_t { kOnPath, kFinite };

std::uint32_t checked_arity(std::size_t arity) {
  if (arity > kMaxArity) {
    throw LimitError(fmt::format("a term or constraint ties more than {} values", kMaxArity - 1));
  }
  return static_cast<std::uint32_t>(arity);
}

}  // namespace

void CellNotes::renew(std::size_t cells) {
  notes_.assign(std::max(notes_.size(), 2 * cells), {});
  round_ = 1;
}

void Heap::grow(std::size_t cells) {
  if (cells > kMaxHeapCells) {
    throw LimitError(fmt::format("the terms of one step grew past {} cells", kMaxHeapCells));
  }
  cells_.resize(std::min(kMaxHeapCells, 2 * cells));
}

void Heap::grow_trail() { trail_.resize(2 * trail_.size() + 64); }

Heap::Instance Heap::load(Block block) {
  const auto cells = block.cells().subspan(Block::kFirstRoot);
  const Address start = allocate(cells.size());
  std::copy(cells.begin(), cells.end(), cells_.begin() + start);
  return {start, block.root_count(), block.goal_count()};
}

Address Heap::add_structure(FunctorId functor, std::span<const Address> arguments) {
  const Address start = add(header_cell(functor, checked_arity(arguments.size())));
  for (const Address argument : arguments) {
    add(link_cell(top_, argument));
  }
  return start;
}

Address Heap::add_list(std::span<const Address> items) {
  Address list = add_atom(kEmptyList);
  for (std::size_t i = items.size(); i-- > 0;) {
    list = add_structure(kListFunctor, std::array{items[i], list});
  }
  return list;
}

Address Heap::add_copy(Address structure) {
  const std::uint32_t arity = arity_of(cells_[structure]);
  const Address start = allocate(1 + arity);
  Cell* const cells = cells_.data();
  cells[start] = cells[structure];
  std::fill_n(cells + start + 1, arity, link_cell(start, structure));
  return start;
}

Address Heap::add_goal(PredicateId predicate, std::span<const Address> arguments) {
  const Address start = add(header_cell(kGoalFunctor, checked_arity(arguments.size() + 1)));
  add_atom(SymbolId{raw(predicate)});
  for (const Address argument : arguments) {
    add(link_cell(top_, argument));
  }
  return start;
}

[[gnu::always_inline]] inline bool Heap::unify_plain(Address left, Address right) {
  const Quad a = load_quad(&cells_[left]);
  const Quad b = load_quad(&cells_[right]);
  if (is_any(are_complex(a) | are_complex(b) | ((a != 0) & (b != 0) & (a != b))) ||
      std::max(left, right) - std::min(left, right) < kQuadCells) {
    return false;
  }
  if (trail_size_ + std::size_t{2} * kQuadCells > trail_.size()) {
    grow_trail();
  }
  const auto change = [this](Address at, Quad old, Quad now) {
    Change* const changes = &trail_[trail_size_];
    for (std::uint32_t i = 0; i < kQuadCells; ++i) {
      changes[i] = {at + i, old[i]};
    }
    trail_size_ += kQuadCells;
    store_quad(&cells_[at], now);
  };
  const Quad both = a | b;
  change(left, a, both);
  change(right, b, both | (std::bit_cast<Quad>(both == 0) & link_cell(right, left)));
  return true;
}

bool Heap::unify(Address left, Address right, std::uint32_t count) {
  const Cell* const cells = cells_.data();
  pending_.clear();
  while (true) {
    for (const bool is_wide = count >= kWideArity; count > 0; --count, ++left, ++right) {
      while (is_wide && count % kQuadCells == 0 && count > kQuadCells && unify_plain(left, right)) {
        count -= kQuadCells;
        left += kQuadCells;
        right += kQuadCells;
      }
      Address one = left;
      Address other = right;
      const Cell a = follow_links(cells, one);
      const Cell b = follow_links(cells, other);
      if ((a != b || !is_atom(a)) && !unify_resolved(one, other)) {
        return false;
      }
    }
    if (pending_.empty()) {
      return true;
    }
    left = pending_.back().left;
    right = pending_.back().right;
    count = pending_.back().count;
    pending_.pop_back();
  }
}

[[gnu::always_inline]] inline bool Heap::unify_resolved(Address left, Address right) {
  if (left == right) {
    return true;
  }
  if (cells_[right] == kUnbound) {
    bind(right, left);
    return true;
  }
  if (cells_[left] == kUnbound) {
    bind(left, right);
    return true;
  }
  return unify_values(left, right);
}

bool Heap::unify_values(Address left, Address right) {
  const Cell a = cells_[left];
  const Cell b = cells_[right];
  if (is_opaque(a) || is_opaque(b)) {
    return unify_opaque(left, right);
  }
  if (is_domain(a) || is_domain(b)) {
    return is_domain(b) ? unify_domain(right, left) : unify_domain(left, right);
  }
  if (!is_alike(a, b)) {
    return false;
  }
  if (is_header(a)) {
    if (a != b || sorts_.has_mark(a)) {
      return unify_sorted(left, right);
    }
    merge(right, left);
    pending_.push_back({left + 1, right + 1, arity_of(a)});
  }
  return true;
}

[[gnu::always_inline]] inline void Heap::bind(Address variable, Address value) {
  const Cell cell = cells_[value];
  set(variable, is_atom(cell) ? cell : link_cell(variable, value));
  if (is_header(cell)) {
    unsettled_.push_back(value);
  }
}

bool Heap::unify_domain(Address variable, Address other) {
  const std::optional<Cell> common = domains_.meet(cells_[variable], cells_[other]);
  if (!common) {
    return false;
  }
  if (*common != cells_[other]) {
    set(other, *common);
  }
  bind(variable, other);
  return true;
}

// The sorts and the marks go first, so that the next meeting finds them up to date.
[[gnu::noinline]] bool Heap::unify_sorted(Address left, Address right) {
  if (arity_of(cells_[right]) < arity_of(cells_[left])) {
    std::swap(left, right);
  }
  const std::uint32_t arity = arity_of(cells_[left]);
  const std::uint32_t first = sorts_.has_mark(cells_[left]) ? kMarkArgument + 1 : 0;
  if (first > 0) {
    note_meeting(left, right);
  }
  merge(right, left);
  for (std::uint32_t i = 1; i <= first; ++i) {
    const Address a = resolve(left + i);
    const Address b = resolve(right + i);
    if (is_header(cells_[a]) || is_header(cells_[b]) || !unify_resolved(a, b)) {
      return false;
    }
  }
  pending_.push_back({left + 1 + first, right + 1 + first, arity - first});
  return true;
}

Heap::Meeting Heap::as_it_is(Address structure) const {
  const Address sort = resolve(structure + 1 + kSortArgument);
  const bool is_marked = is_atom(cells_[resolve(structure + 1 + kMarkArgument)]);
  return {structure, sort, is_marked ? cells_[sort] : kUnbound};
}

void Heap::note_meeting(Address left, Address right) {
  const Meeting a = as_it_is(left);
  const Meeting b = as_it_is(right);
  if (a.marked_sort != b.marked_sort || a.marked_sort == kUnbound) {
    meetings_.push_back(a);
    meetings_.push_back(b);
  }
}

Heap::News Heap::take_news() {
  const auto count = static_cast<std::uint32_t>(meetings_.size());
  return {std::exchange(reported_cells_, top_),
          std::span(meetings_).subspan(std::exchange(reported_meetings_, count))};
}

// Two copies of one opaque term have the same second argument. Any other meeting might fail.
bool Heap::unify_opaque(Address left, Address right) {
  const bool same = is_opaque(cells_[left]) && is_opaque(cells_[right]) &&
                    resolve(left + 2) == resolve(right + 2) && !term(left).is_wrapper();
  if (!same) {
    need_output(LeftOut{term(is_opaque(cells_[left]) ? left : right).argument(0).cell()});
  }
  return true;
}

// A finite term can only become cyclic through a variable that is bound to a structure.
bool Heap::are_finite_from(std::size_t first_unsettled) {
  visited_.reset(top_);
  for (std::size_t i = first_unsettled; i < unsettled_.size(); ++i) {
    if (!is_finite(resolve(unsettled_[i]))) {
      return false;
    }
  }
  return true;
}

bool Heap::check_unsettled() {
  const bool are_finite = are_finite_from(settled_);
  settled_ = are_finite ? unsettled_.size() : settled_;
  return are_finite;
}

bool Heap::is_finite(Address structure) {
  if (visited_.has(structure) || !is_header(cells_[structure])) {
    return true;
  }
  path_.assign(1, {structure, 0});
  visited_.set(structure, kOnPath);
  while (!path_.empty()) {
    auto& [parent, next] = path_.back();
    const std::uint32_t arity = arity_of(cells_[parent]);
    Address child = parent;
    bool found = false;
    std::uint32_t argument = next;
    while (argument < arity && !found) {
      if (arity >= kWideArity) {
        argument = skip_plain(&cells_[parent + 1], argument, arity - 1);
      }
      child = parent + ++argument;
      found = is_header(follow_links(cells_.data(), child)) &&
              !(visited_.has(child) && visited_.get(child) == kFinite);
    }
    next = argument;
    if (!found) {
      visited_.set(parent, kFinite);
      ++structures_checked_;
      path_.pop_back();
    } else if (!visited_.has(child)) {
      visited_.set(child, kOnPath);
      path_.push_back({child, 0});
    } else {
      // A cycle through what an opaque term only may contain is no proof. It is cut there.
      const auto wrapper =
          std::find_if(std::ranges::find(path_, child, &Visit::structure), path_.end(),
                       [&](Visit visit) { return term(visit.structure).is_wrapper(); });
      if (wrapper != path_.end()) {
        need_output(LeftOut{term(wrapper->structure).argument(0).cell()});
        set(wrapper->structure, atom_cell(kEmptyList));
        path_.erase(wrapper, path_.end());
        visited_.reset(top_);
        for (const Visit& visit : path_) {
          visited_.set(visit.structure, kOnPath);
        }
        continue;
      }
      return false;
    }
  }
  return true;
}

Heap::Mark Heap::mark() const {
  return {top_,
          static_cast<std::uint32_t>(trail_size_),
          static_cast<std::uint32_t>(unsettled_.size()),
          needed_output_,
          static_cast<std::uint32_t>(meetings_.size()),
          reported_meetings_,
          reported_cells_};
}

void Heap::undo(const Mark& mark) {
  if (mark.top > 0) {
    for (const Change* change = trail_.data() + trail_size_;
         change != trail_.data() + mark.trail;) {
      --change;
      cells_[change->at] = change->old;
    }
  }
  trail_size_ = mark.trail;
  unsettled_.resize(mark.unsettled);
  settled_ = std::min(settled_, unsettled_.size());
  needed_output_ = mark.needed_output;
  meetings_.erase(meetings_.begin() + mark.meetings, meetings_.end());
  reported_meetings_ = mark.reported_meetings;
  reported_cells_ = mark.reported_cells;
  top_ = mark.top;
}

}  // namespace ffddm
