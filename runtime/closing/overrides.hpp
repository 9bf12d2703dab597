// Priority union, as PC-PATR does it. It changes the structure that holds the last feature of its
// path, and so is seen by every path to that structure. It never binds the value that it replaces.
//
//   before   <s h> = <a h> = h(x, G)    with    <s h f> <= q
//   after    <s h> = <a h> = h(q, G)
//
// Two structures are merged as copies, so the result shares nothing with either.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "runtime/closing/cases.hpp"
#include "runtime/closing/extent.hpp"
#include "runtime/closing/layout.hpp"
#include "runtime/program/closings.hpp"

namespace ffddm::closing {

class Overrides {
 public:
  Overrides(Heap& heap, Layout& layout, Cases& cases)
      : heap_(heap), layout_(layout), cases_(cases) {}

  /// `nodes` are the rule's. False if a structure would contain itself, or cannot have a feature of
  /// the path.
  bool apply(const Override& change, std::span<const Address> nodes);

  /// Copies terms so that no unification or override of the originals changes the copies. Sets of
  /// atoms and opaque terms are shared, as they stand for one choice and one value.
  Addresses snapshot(std::span<const Address> terms) { return copy(terms, true); }
  /// Whether a value still has all that its snapshot has. If so, the snapshot's variables are bound
  /// to what the value has in their places. The value is not changed.
  bool match(Address snapshot, Address value);

 private:
  /// Nothing if it has no value.
  std::optional<Address> source_of(const Override& change, std::span<const Address> nodes);
  /// Makes a structure one that has the feature. Its links are followed afterwards.
  Layout::Place narrow(Address& holder, SymbolId feature);
  /// Returns the structure that takes the holder's place.
  Address put(Address holder, Layout::Place place, Address value);
  void check_opaque_terms(Address identity);
  [[nodiscard]] bool is_structure(Address at) const;

  Addresses copy(std::span<const Address> terms, bool shares_opaque);
  Address merge(Address target, Address source, std::uint32_t depth);
  /// For two that differ, of which the first is no variable. It adds their arguments to `pairs_`.
  bool match_values(Address old, Address now);

  Heap& heap_;
  Layout& layout_;
  Cases& cases_;
  Extent extent_;
  CellNotes notes_;
  BlockCells cells_;
  std::vector<std::pair<Address, Address>> pairs_;
  /// The variables of the last copy that it has in several places.
  Addresses repeated_;
};

}  // namespace ffddm::closing
