// Where graphs are unified. Values are copied in and joined in place, and nothing is taken back:
// the result is frozen into a value, and the rest is thrown away.
//
// Two values meet in a workspace of their own, further up, and that is done once for each pair. A
// node whose sort is new to both sides gets the constraints of that sort when the work is settled.
#pragma once

#include <cstring>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "runtime/graphs/sort_table.hpp"
#include "runtime/graphs/values.hpp"

namespace ffddm::graphs {

/// The place of a cell in the workspace.
using Place = std::uint32_t;

/// An opaque node met something that it may or may not fit.
struct Look {
  SiteId site;
  /// The sort that was asked for, if nothing more was.
  SortId test = kNo<SortId>;
  /// The site of the other side, if that was opaque too.
  SiteId other = kNoSite;
};

class Workspace {
 public:
  static constexpr std::uint32_t kMaxCells = 1U << 18;

  /// Gives what every value of a sort must be, or kClash.
  using FindConstraints = std::function<Value(SortId)>;

  /// Counts one level of a recursion, and throws NeedsSolver before the stack runs out.
  class Descent {
   public:
    explicit Descent(Workspace& work) : depth_(work.depth_) {
      if (++depth_ > kMaxDepth) {
        throw NeedsSolver();
      }
    }
    Descent(const Descent&) = delete;
    Descent& operator=(const Descent&) = delete;
    ~Descent() { --depth_; }

   private:
    std::uint32_t& depth_;
  };

  /// A piece of work within another. What it adds is thrown away when it ends.
  class Scope {
   public:
    explicit Scope(Workspace& work)
        : work_(work), floor_(work.floor_), top_(work.top_), first_due_(work.first_due_) {
      work.floor_ = work.top_;
      work.first_due_ = work.due_.size();
    }
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope() {
      work_.due_.resize(work_.first_due_);
      work_.floor_ = floor_;
      work_.top_ = top_;
      work_.first_due_ = first_due_;
    }

   private:
    Workspace& work_;
    Place floor_;
    Place top_;
    std::size_t first_due_;
  };

  Workspace(SortTable& sorts, FindConstraints find_constraints);

  /// Returns the place of its root.
  Place load(Value value) {
    const std::span<const Cell> run = values_[value];
    const Place at = allocate(static_cast<std::uint32_t>(run.size()));
    std::memcpy(&cells_[at], run.data(), run.size_bytes());
    return at;
  }
  /// Its arguments are any value.
  Place add_node(Cell node);
  /// A cell that holds a value for several places.
  Place add_shared(Value value);
  /// The node that an argument stands for, which is spelt out if it is a value.
  Place open(Place argument);

  Cell& operator[](Place at) { return cells_[at]; }
  [[nodiscard]] Place resolve(Place at) const {
    for (Cell cell = cells_[at]; is_pointer(cell); cell = cells_[at]) {
      at += distance_of(cell);
    }
    return at;
  }
  void point(Place from, Place to) { cells_[from] = pointer_cell(from, to); }
  /// Gives an argument what another has.
  void copy_argument(Place from, Place to) {
    cells_[to] = is_value(cells_[from]) ? cells_[from] : cells_[from] + ((from - to) << 2);
  }

  // After any of these fails, the scope is of no further use.

  /// For two places that are no arguments.
  bool unify(Place left, Place right);
  bool absorb(Place at, Value value);
  /// The node is to get the constraints of its sort.
  void constrain(Place node) { due_.push_back(node); }
  /// Adds the constraints that are due.
  bool settle();
  /// False if something below the place contains itself.
  bool is_finite(Place at);

  /// What is finite and settled, in canonical form. It may spoil what it reads.
  Value freeze(Place at);

  /// Those since the caller last cleared them. A success that has had one proves nothing.
  std::vector<Look>& looks() { return looks_; }

  [[nodiscard]] SortTable& sorts() { return sorts_; }
  [[nodiscard]] const Values& values() const { return values_; }
  /// The cells of the current scope.
  [[nodiscard]] Place floor() const { return floor_; }
  [[nodiscard]] Place top() const { return top_; }
  [[nodiscard]] std::size_t bytes() const;

 private:
  static constexpr std::uint32_t kMaxDepth = 600;

  Place allocate(std::uint32_t cells) {
    if (cells > kMaxCells - top_) {
      throw NeedsSolver();
    }
    top_ += cells;
    return top_ - cells;
  }
  Value meet(Value left, Value right);
  Value add_meet(std::uint64_t key, Value left, Value right);
  bool unify_nodes(Place left, Place right);
  bool unify_opaque(Place left, Place right);
  bool visit_finite(Place node);
  void clear_notes();

  // In freeze.cpp.
  void count_uses(Place node);
  /// A value, or a pointer from the start of `out_`.
  Cell emit(Place at);
  Cell emit_node(Place at);

  SortTable& sorts_;
  FindConstraints find_constraints_;
  Values values_;
  PairMap<Value> meets_;

  std::unique_ptr<Cell[]> cells_;
  /// One for each cell, for the walk at hand.
  std::unique_ptr<std::uint32_t[]> notes_;
  Place floor_ = 0;
  Place top_ = 0;
  std::uint32_t depth_ = 0;
  std::vector<Place> due_;
  std::size_t first_due_ = 0;
  std::vector<Look> looks_;

  std::unique_ptr<Cell[]> out_;
  std::uint32_t out_size_ = 0;
  /// Of what has been emitted: the pointers to it that are still to come, the first place that
  /// the node at hand points at, and whether that hides anything.
  std::uint32_t awaited_ = 0;
  std::uint32_t lowest_ = 0;
  Cell hidden_ = 0;
};

}  // namespace ffddm::graphs
