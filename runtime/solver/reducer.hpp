// Reduction: a goal that only one clause can satisfy is unified with that clause's head and
// replaced by its body, and a goal that lists atoms becomes a domain on its variable. Neither needs
// a search. Differences are tried, and type constraints are added as they fall due. The compiler
// and the parser both reduce with this.
//
//   before   not3s(agr(sing, P)), eq(X, verb)
//   after    no goals; P is one of {1st 2nd} and X is verb
#pragma once

#include <cstddef>
#include <optional>

#include "runtime/solver/database.hpp"
#include "runtime/solver/differences.hpp"
#include "runtime/solver/observer.hpp"
#include "runtime/solver/type_constraints.hpp"
#include "runtime/terms/heap.hpp"

namespace ffddm {

/// Whether the arguments that start at `arguments` plainly differ from a clause's first roots.
inline bool clashes_at_top(const Heap& heap, Address arguments, std::uint32_t arity, Block clause) {
  for (std::uint32_t i = 0; i < arity; ++i) {
    const Cell a = heap.term(arguments + i).cell();
    const Cell b = clause.root(i).cell();
    if (a != b && !is_variable(a) && !is_variable(b) && !is_alike(a, b) && !is_opaque(a) &&
        !is_opaque(b)) {
      return true;
    }
  }
  return false;
}

class Reducer {
 public:
  Reducer(Heap& heap, Database& database);

  /// Leaves the goals that are not determinate, in order, and settles the heap. False if the goals
  /// cannot hold. A recursive goal can be determinate for ever, so each uses up one of `fuel`.
  bool reduce(Addresses& goals, std::size_t& fuel);

  /// Unifies a goal with the head of a fresh copy of `clause`, and appends the body to `body`.
  bool unfold(Address goal, Block clause, Addresses& body);

  /// Null if the grammar has none, or while they are ignored.
  [[nodiscard]] TypeConstraints* constraints() {
    return constraints_ && !ignores_constraints_ ? &*constraints_ : nullptr;
  }
  /// Structures then keep their marks unset, and get their constraints when they are next loaded.
  void ignore_constraints(bool ignores) { ignores_constraints_ = ignores; }
  [[nodiscard]] Differences& differences() { return differences_; }

  void observe(Observer& observer) { observer_ = &observer; }

 private:
  enum class Step { failed, kept, reduced };

  bool reduce_goals(Addresses& goals, std::size_t& fuel);
  Step step(Address goal, std::size_t& fuel);
  Step step_difference(Address goal);
  bool matches(Address goal, Block clause);

  Heap& heap_;
  Database& database_;
  Differences differences_;
  std::optional<TypeConstraints> constraints_;
  bool ignores_constraints_ = false;
  /// The goals still to look at, last first.
  Addresses agenda_;
  Observer* observer_ = nullptr;
};

}  // namespace ffddm
