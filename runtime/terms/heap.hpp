// Where terms are unified. Blocks are copied in, bound in place, and taken back with a trail.
//
// Unification merges structures as it goes (union-find), so it is linear in shared terms and ends
// on cyclic ones. The occurs check is a separate step, `settle`, which looks once at everything
// bound since the last one: a run of unifications has succeeded only when `settle` says so.
#pragma once

#include <absl/container/inlined_vector.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "runtime/terms/block.hpp"
#include "runtime/terms/domains.hpp"
#include "runtime/terms/sorts.hpp"

namespace ffddm {

/// The place of a cell in a heap.
using Address = std::uint32_t;
/// Most lists of terms and goals are short, and the solver makes very many.
using Addresses = absl::InlinedVector<Address, 14>;

template <typename Test>
void remove_if(Addresses& addresses, Test test) {
  addresses.erase(std::remove_if(addresses.begin(), addresses.end(), test), addresses.end());
}

/// A value that was left out of the chart: the first argument of its opaque term, which says where
/// it stood.
struct LeftOut {
  Cell path;
};

/// A number for each cell of a heap, all of which can be forgotten at once.
class CellNotes {
  struct Note {
    std::uint32_t round = 0;
    std::uint32_t value = 0;
  };

 public:
  /// The notes until the next `reset`. A loop that holds this by value keeps it in registers.
  class Sheet {
   public:
    Sheet(Note* notes, std::uint32_t round) : notes_(notes), round_(round) {}
    [[nodiscard]] bool has(Address at) const { return notes_[at].round == round_; }
    [[nodiscard]] std::uint32_t get(Address at) const { return notes_[at].value; }
    void set(Address at, std::uint32_t value) const { notes_[at] = {round_, value}; }
    /// Gives four adjacent cells four numbers in a row, unless one of them has a note.
    [[nodiscard]] bool set_four_if_new(Address at, std::uint32_t first) const {
      Note* const four = notes_ + at;
      int known = 0;
      for (int i = 0; i < 4; ++i) {
        known |= four[i].round == round_ ? 1 : 0;
      }
      for (std::uint32_t i = 0; known == 0 && i < 4; ++i) {
        four[i] = {round_, first + i};
      }
      return known == 0;
    }

   private:
    Note* notes_;
    std::uint32_t round_;
  };

  Sheet reset(std::size_t cells) {
    if (++round_ == 0 || notes_.size() < cells) {
      renew(cells);
    }
    return sheet();
  }
  Sheet sheet() { return {notes_.data(), round_}; }
  [[nodiscard]] bool has(Address at) const { return notes_[at].round == round_; }
  [[nodiscard]] std::uint32_t get(Address at) const { return notes_[at].value; }
  void set(Address at, std::uint32_t value) { notes_[at] = {round_, value}; }

 private:
  void renew(std::size_t cells);

  std::vector<Note> notes_;
  std::uint32_t round_ = 0;
};

/// Follows links among some cells. `at` ends up at the cell that is returned.
inline Cell follow_links(const Cell* cells, Address& at) {
  Cell cell = cells[at];
  while (is_link(cell)) {
    cell = cells[at += distance_of(cell)];
  }
  return cell;
}

class Heap {
 public:
  /// One side of a unification of two structures with marks, as it was before.
  struct Meeting {
    Address structure;
    /// Where its sort lay, with links followed.
    Address sort;
    /// That sort if the structure was marked, and else kUnbound.
    Cell marked_sort;
  };
  /// What has happened since `take_news` was last called.
  struct News {
    Address first_cell;
    std::span<const Meeting> meetings;
  };

  struct Mark {
    Address top = 0;
    std::uint32_t trail = 0;
    std::uint32_t unsettled = 0;
    std::optional<LeftOut> needed_output;
    std::uint32_t meetings = 0;
    std::uint32_t reported_meetings = 0;
    Address reported_cells = 0;
  };

  /// A block's copy in the heap.
  struct Instance {
    Address first_root;
    std::uint32_t root_count;
    std::uint32_t goal_count;

    [[nodiscard]] Address root(std::uint32_t index) const { return first_root + index; }
    void append_roots(Addresses& out, std::uint32_t from = 0) const {
      for (std::uint32_t i = from; i < root_count; ++i) {
        out.push_back(root(i));
      }
    }
    void append_goals(Addresses& out) const {
      for (std::uint32_t i = 0; i < goal_count; ++i) {
        out.push_back(root(root_count + i));
      }
    }
  };

  Instance load(Block block);

  /// A new term of one cell: unbound, an atom or a domain.
  Address add(Cell cell) {
    const Address at = allocate(1);
    cells_[at] = cell;
    return at;
  }
  Address add_variable() { return add(kUnbound); }
  Address add_atom(SymbolId symbol) { return add(atom_cell(symbol)); }
  Address add_structure(FunctorId functor, std::span<const Address> arguments);
  /// A closed built-in list.
  Address add_list(std::span<const Address> items);
  /// Another structure with the same arguments. It takes one with its links followed.
  Address add_copy(Address structure);
  Address add_goal(PredicateId predicate, std::span<const Address> arguments);

  [[nodiscard]] Cell operator[](Address at) const { return cells_[at]; }
  /// Follows links.
  [[nodiscard]] Address resolve(Address at) const {
    follow_links(cells_.data(), at);
    return at;
  }
  /// Views last until the heap next grows.
  [[nodiscard]] Term term(Address at) const { return Term(&cells_[at]); }
  [[nodiscard]] Goal goal(Address at) const { return Goal(term(at)); }
  /// Where a goal's arguments start.
  [[nodiscard]] Address arguments_of(Address goal) const { return resolve(goal) + 2; }

  /// Unifies `count` adjacent terms pairwise. On failure the caller undoes what was bound.
  bool unify(Address left, Address right, std::uint32_t count = 1);
  /// False if a term now contains itself.
  bool settle() { return unsettled_.size() == settled_ || check_unsettled(); }
  /// The same for what has been bound since a mark, whatever the rest is. It settles nothing.
  bool is_finite_since(const Mark& mark) { return are_finite_from(mark.unsettled); }
  /// Settles without looking. That is right after unifying a term with a fresh one in which no
  /// variable is repeated, since no cycle can come of it.
  void settle_unchecked() { settled_ = unsettled_.size(); }
  /// How many structures `settle` has looked at so far.
  [[nodiscard]] std::uint64_t structures_checked() const { return structures_checked_; }

  /// An opaque term that meets a value, or that may contain itself, is let through, since the goals
  /// at hand may well fail anyway. Until that is undone, any success rests on a value
  /// that was left out, and this tells which.
  [[nodiscard]] const std::optional<LeftOut>& needed_output() const { return needed_output_; }
  void need_output(const std::optional<LeftOut>& needed_output) {
    if (needed_output) {
      met_.push_back(*needed_output);
      needed_output_ = needed_output_ ? needed_output_ : needed_output;
    }
  }
  /// All that have been met since the heap was last empty, in whatever trial.
  [[nodiscard]] std::span<const LeftOut> met_output() const { return met_; }
  void forget_needed_output() { needed_output_.reset(); }

  /// For the type constraints. The meetings last until the next unification.
  News take_news();
  /// `unify` does this for any two structures with marks. Their links have been followed.
  void note_meeting(Address left, Address right);
  /// Before the sort of such a structure is narrowed by itself.
  void note_narrowing(Address structure) { meetings_.push_back(as_it_is(structure)); }

  /// A structure's header, without the arguments that its types have no use for.
  Cell fitted_header(Address structure) {
    const Cell header = cells_[structure];
    return sorts_.is_sorted(header) ? sorts_.fit(header, cells_[resolve(structure + 1)], domains_)
                                    : header;
  }

  /// Replaces a structure by an equal one.
  void merge(Address structure, Address into) { set(structure, link_cell(structure, into)); }

  /// Changes one cell, whatever that means for the terms that it is in, until `undo`.
  void overwrite(Address at, Cell cell) { set(at, cell); }

  [[nodiscard]] Mark mark() const;
  void undo(const Mark& mark);
  void clear() {
    undo({});
    met_.clear();
  }

  [[nodiscard]] Address size() const { return top_; }
  /// With the notes that the solver's parts keep on each cell.
  [[nodiscard]] std::size_t bytes() const {
    constexpr std::size_t kNoteBytesPerCell = 24;
    return cells_.size() * (sizeof(Cell) + kNoteBytesPerCell) + trail_.size() * sizeof(Change) +
           domains_.bytes();
  }
  [[nodiscard]] const Cell* data() const { return cells_.data(); }
  [[nodiscard]] Sorts& sorts() { return sorts_; }
  [[nodiscard]] const Sorts& sorts() const { return sorts_; }
  [[nodiscard]] Domains& domains() { return domains_; }
  [[nodiscard]] const Domains& domains() const { return domains_; }

 private:
  struct Change {
    Address at;
    Cell old;
  };
  struct Pairs {
    Address left;
    Address right;
    std::uint32_t count;
  };
  struct Visit {
    Address structure;
    std::uint32_t next_argument;
  };

  Address allocate(std::size_t cells) {
    if (top_ + cells > cells_.size()) {
      grow(top_ + cells);
    }
    top_ += static_cast<Address>(cells);
    return top_ - static_cast<Address>(cells);
  }
  void grow(std::size_t cells);
  /// Every change to a cell goes through here, so that `undo` can take it back.
  void set(Address at, Cell cell) {
    if (trail_size_ == trail_.size()) {
      grow_trail();
    }
    trail_[trail_size_++] = {at, cells_[at]};
    cells_[at] = cell;
  }
  void grow_trail();
  /// Unifies four adjacent pairs if all are atoms or unbound, and none clashes. Else does nothing.
  bool unify_plain(Address left, Address right);
  /// These take addresses with their links followed. Arguments are left in `pending_`.
  bool unify_resolved(Address left, Address right);
  /// The same for two terms of which neither is unbound.
  bool unify_values(Address left, Address right);
  void bind(Address variable, Address value);
  bool unify_domain(Address variable, Address other);
  [[nodiscard]] Meeting as_it_is(Address structure) const;
  bool unify_sorted(Address left, Address right);
  bool unify_opaque(Address left, Address right);
  bool check_unsettled();
  bool are_finite_from(std::size_t first_unsettled);
  /// Skips the structures that this round of `visited_` has shown to be finite.
  bool is_finite(Address structure);

  std::vector<Cell> cells_;
  Address top_ = 0;
  std::vector<Change> trail_;
  std::size_t trail_size_ = 0;
  Domains domains_;
  Sorts sorts_;
  std::vector<Meeting> meetings_;
  std::uint32_t reported_meetings_ = 0;
  Address reported_cells_ = 0;

  std::optional<LeftOut> needed_output_;
  std::vector<LeftOut> met_;
  /// Structures that a variable was bound to.
  std::vector<Address> unsettled_;
  std::size_t settled_ = 0;
  std::uint64_t structures_checked_ = 0;

  std::vector<Pairs> pending_;
  std::vector<Visit> path_;
  CellNotes visited_;
};

/// Takes back everything done to a heap during its lifetime.
class Trial {
 public:
  explicit Trial(Heap& heap) : heap_(heap), mark_(heap.mark()) {}
  Trial(const Trial&) = delete;
  Trial& operator=(const Trial&) = delete;
  ~Trial() { heap_.undo(mark_); }

 private:
  Heap& heap_;
  Heap::Mark mark_;
};

}  // namespace ffddm
