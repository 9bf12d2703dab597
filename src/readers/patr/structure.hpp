// An untyped feature structure, for the two things that PC-PATR does to a lexicon that are not
// unification, and so must be done before FF-DDM sees it: defaults and lexical rules.
//
// A default gives way to any other value, and two that differ leave no value at all:
//
//   !sg + pl = pl      !sg + !sg = !sg      !sg + !pl = []
#pragma once

#include <cstddef>
#include <vector>

#include "src/readers/patr/grammar.hpp"
#include "src/readers/untyped/feature_graph.hpp"

namespace ffddm::patr {

/// Thrown when a structure is too deep, or a set of them too large, to work with.
struct TooLarge {};

/// Paths may have different roots, so one structure can hold all the nodes of a rule. After a
/// method returns false, the structure is of no further use.
class Structure {
 public:
  Structure() { cells_.add(); }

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
  using CellId = untyped::NodeId;
  using Arc = untyped::Arc;

  struct Atoms {
    bool is_default = false;
    /// Sorted. A cell has atoms or arcs, or it is open.
    std::vector<NameId> atoms;

    auto operator<=>(const Atoms&) const = default;  // NOLINT(modernize-use-nullptr)
  };
  using Cell = untyped::FeatureGraph<Atoms>::Node;

  class Tidier;
  class Describer;

  static bool is_open(const Cell& cell) { return cell.atoms.empty() && cell.arcs.empty(); }
  /// kNo if there is no such path.
  [[nodiscard]] CellId find(const Path& path) const;
  /// Makes what is missing of the path. kNo if an atom is in the way.
  CellId reach(const Path& path);
  void assign(CellId root, const Path& path, CellId value);
  static bool merge_atoms(Cell& kept, Cell& gone);
  bool unify(CellId left, CellId right);

  /// The first cell has an arc for each root.
  static constexpr CellId kRoots{0};
  untyped::FeatureGraph<Atoms> cells_;
};

}  // namespace ffddm::patr
