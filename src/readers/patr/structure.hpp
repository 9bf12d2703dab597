// An untyped feature structure, for the two things that PC-PATR does to a lexicon that are not
// unification, and so must be done before FF-DDM sees it: defaults and lexical rules.
//
// A default gives way to any other value, and two that differ leave no value at all:
//
//   !sg + pl = pl      !sg + !sg = !sg      !sg + !pl = []
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "src/readers/patr/grammar.hpp"

namespace ffddm::patr {

/// Thrown when a structure is too deep, or a set of them too large, to work with.
struct TooLarge {};

/// Paths may have different roots, so one structure can hold all the nodes of a rule. After a
/// method returns false, the structure is of no further use.
class Structure {
 public:
  /// For a condition that is no call, disjunction or conjunction.
  [[nodiscard]] bool add(const Condition& condition);
  /// Unifies the value of the path with the other's kSelf.
  [[nodiscard]] bool add(const Path& path, const Structure& other);
  /// Makes kSelf the result of the assignments of a lexical rule.
  void rewrite(const Conditions& assignments);

  /// Drops every root but kSelf, and numbers the cells so that equal structures compare equal.
  /// False if it contains itself.
  [[nodiscard]] bool tidy();
  /// Makes each default an ordinary atom.
  void promote_defaults();

  /// The atoms that the path may have, a default included; none if it has any other value.
  [[nodiscard]] std::vector<NameId> atoms(const Path& path) const;
  [[nodiscard]] bool has_value(const Path& path) const;
  [[nodiscard]] bool shares(const Path& left, const Path& right) const;
  /// Whether the value of `inner` is that of `outer`, or a part of it.
  [[nodiscard]] bool contains(const Path& outer, const Path& inner) const;
  /// Conditions that say all that a tidy structure does.
  [[nodiscard]] Conditions describe(Location at) const;

  [[nodiscard]] std::size_t size() const { return cells_.size(); }
  auto operator<=>(const Structure&) const = default;  // NOLINT(modernize-use-nullptr)

 private:
  enum class CellId : std::uint32_t {};
  using Arc = std::pair<NameId, CellId>;

  struct Cell {
    CellId forward = kNo<CellId>;
    bool is_default = false;
    /// Sorted. A cell has atoms or arcs, or it is open.
    std::vector<NameId> atoms;
    std::vector<Arc> arcs;

    [[nodiscard]] bool is_open() const { return atoms.empty() && arcs.empty(); }
    auto operator<=>(const Cell&) const = default;  // NOLINT(modernize-use-nullptr)
  };

  class Tidier;
  class Describer;

  Cell& at(CellId id) { return cells_[raw(id)]; }
  [[nodiscard]] const Cell& at(CellId id) const { return cells_[raw(id)]; }
  CellId make(Cell cell);
  [[nodiscard]] CellId follow(CellId id) const;
  [[nodiscard]] CellId find(CellId from, NameId feature) const;
  [[nodiscard]] CellId find(const Path& path) const;
  CellId reach(CellId from, NameId feature);
  CellId reach(const Path& path);
  void assign(CellId root, const Path& path, CellId value);
  bool unify(CellId left, CellId right);
  static bool merge_atoms(Cell& kept, Cell& gone);

  /// The first has an arc for each root.
  std::vector<Cell> cells_ = std::vector<Cell>(1);
};

}  // namespace ffddm::patr
