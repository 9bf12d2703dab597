// The components of Tsuda 1993, section 3.5: the labels of a record that a predicate can touch. A
// goal is handed a record with just those, so goals on different labels share no variable, and the
// solver never multiplies them out.
//
//   before   p(X), q(X)   with   X = {a/A, b/B}, where p only looks at a, and q only at b
//   after    p({a/A}), q({b/B})
#pragma once

#include <cstdint>
#include <set>
#include <vector>

#include "runtime/output/features/uses.hpp"
#include "src/console/image.hpp"

namespace ffddm::query {

class Components {
 public:
  /// The image's predicates so far, a grammar's, are left alone.
  explicit Components(const Image& image)
      : image_(image), first_(image.program().predicates.size()) {}

  /// Takes in the predicates that have been committed since the last time.
  void analyse();

  /// Replaces goals by equivalent ones. It may bind variables.
  void narrow(Heap& heap, Addresses& goals) const;

 private:
  struct Component {
    /// The argument is taken apart as another kind of term, or is tied to something as a whole.
    bool is_whole = false;
    /// It is a record in every solution.
    bool is_record = true;
    std::set<std::uint32_t> slots;

    bool operator==(const Component&) const = default;
  };

  [[nodiscard]] const Component& of(PredicateId predicate, std::uint32_t argument) const;
  [[nodiscard]] Component in_clause(Term argument, Block clause, const Uses& uses) const;
  bool widen(PredicateId predicate);
  [[nodiscard]] Address narrowed(Heap& heap, Address goal) const;

  const Image& image_;
  std::uint32_t first_;
  /// By predicate from `first_` on, and by argument.
  std::vector<std::vector<Component>> components_;
};

}  // namespace ffddm::query
