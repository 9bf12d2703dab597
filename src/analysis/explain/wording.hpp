// Values in a heap, and the paths to them, as FF-DDM writes them.
#pragma once

#include <string>
#include <vector>

#include "runtime/lcgr/notation.hpp"
#include "runtime/program/type_system.hpp"
#include "runtime/terms/heap.hpp"

namespace ffddm::explain {

struct NamedRoot {
  std::string name;
  Address value;
};

class Wording {
 public:
  Wording(const Heap& heap, const Program& program, Notation notation)
      : heap_(heap), program_(program), types_(program), is_tdl_(notation == Notation::tdl) {}

  /// Only as much as a clash is about: an atom, a set of them, a type, or a list's length.
  [[nodiscard]] std::string value(Address at) const;
  /// A short path from the root to either cell, or to its value; empty if there is none.
  [[nodiscard]] std::string path(const NamedRoot& root, Address one, Address other) const;
  /// The cell that holds what `value` shows.
  [[nodiscard]] Address deciding_cell(Address at) const;

 private:
  struct Arc {
    std::string_view feature;
    std::uint32_t argument;
  };

  [[nodiscard]] std::string shortest_path(const NamedRoot& root, Address one, Address other) const;
  [[nodiscard]] std::string names(Cell atoms, bool as_types) const;
  [[nodiscard]] std::string list(Term cell) const;
  [[nodiscard]] std::vector<Arc> arcs(Term structure) const;

  const Heap& heap_;
  const Program& program_;
  TypeSystem types_;
  bool is_tdl_;
};

}  // namespace ffddm::explain
