// Chooses the goal of a constraint to unfold next.
//
// Finite goals go first, the one tied to most others before the rest, since that is the likeliest
// to split the constraint. But a path is followed from the outside in: the rest of it is then the
// same problem under each type that has the first feature. Goals that wait go last. Among recursive
// goals the choice decides whether folding ever succeeds; it follows the activation value of
// cu-Prolog (Tsuda 1993, section 4.1.2), which prefers a goal whose arguments are already bound. A
// goal waits if unfolding it would grow what another only hands on, as `member(X, Y)` would in
// `member(Y, Z)`, since that constraint never comes round again.
#pragma once

#include <cstddef>

#include "runtime/solver/database.hpp"
#include "runtime/terms/heap.hpp"
#include "runtime/terms/variables.hpp"

namespace ffddm {

class Activation {
 public:
  Activation(const Heap& heap, Database& database) : heap_(heap), database_(database) {}

  /// A position in `goals`.
  std::size_t choose(const Addresses& goals);

 private:
  long of_finite(Address goal, const Definition& definition);
  /// Whether it takes apart a variable that another goal only hands on.
  bool is_inner(Address goal, const Definition& definition);
  bool walks_closed_list(Address goal, const Definition& definition);
  void note_handed_on(Address goal, const Definition& definition);
  long of_recursive(Address goal, const Definition& definition);

  const Heap& heap_;
  Database& database_;
  VariableScan scan_;
  /// The number of goals that each variable is in.
  CellNotes uses_;
  /// A recursive goal that hands the variable on, without taking it apart.
  CellNotes handed_on_;
  /// A finite goal that has the variable as an argument, and never takes it apart.
  CellNotes selected_;
};

}  // namespace ffddm
