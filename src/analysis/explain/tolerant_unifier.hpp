// Unification that reports each clash and goes on. What clashes is the heap's own rule,
// Domains::meet; only the binding differs.
//
// It never copies an atom, and binds a variable to the very cell that it met. So following the
// links from a cell passes the places that a value went through, and ends where it was written.
#pragma once

#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "runtime/program/program.hpp"
#include "runtime/terms/heap.hpp"

namespace ffddm::explain {

/// Whether two terms cannot unify, by their own cells and their types alone.
bool terms_clash(Term left, Term right, const Program& program, Domains& domains);

/// The first cell that `wanted` accepts, along the links from `at` to its value.
template <typename Wanted>
std::optional<Address> find_along_links(const Heap& heap, Address at, Wanted wanted) {
  for (; !wanted(at); at += distance_of(heap[at])) {
    if (!is_link(heap[at])) {
      return std::nullopt;
    }
  }
  return at;
}

class TolerantUnifier {
 public:
  /// It is given the two cells as they were met, with their links not yet followed.
  using OnClash = std::function<void(Address, Address)>;

  TolerantUnifier(Heap& heap, const Program& program) : heap_(heap), program_(program) {}

  /// Unifies `count` adjacent terms pairwise. False, with nothing bound, if a term would contain
  /// itself.
  bool unify(Address left, Address right, std::uint32_t count, const OnClash& on_clash);

 private:
  void join(Address older, Address newer);
  void bind(Address variable, Address value);

  Heap& heap_;
  const Program& program_;
  std::vector<std::pair<Address, Address>> pending_;
};

}  // namespace ffddm::explain
