// Where a category has meanings, and what the grammar does with them.
//
// A *site* is any place that has the last feature of the meaning's path: a verb has one of its own,
// and one in each of its complements. Most rules only pass such values on and build on them, so
// each is a part of the sentence's meaning. The *habits* are the exceptions that rules and words
// spell out: atoms that they ask for, and structures that they take apart.
#pragma once

#include <optional>
#include <set>
#include <span>
#include <utility>
#include <vector>

#include "runtime/chart/argument_features.hpp"
#include "runtime/solver/solver.hpp"

namespace ffddm::realize {

class Sites {
 public:
  /// The path is not empty. The types and the domains outlive this.
  Sites(std::vector<SymbolId> path, const TypeSystem& types, const Domains& domains)
      : path_(std::move(path)), features_(types, domains) {}

  /// The cell for the category's own meaning; or a variable on the way there; or null.
  const Cell* own(Term category, bool& is_reached);
  /// The cells of all its sites, other than those within a site.
  std::vector<const Cell*> all(Term category);
  /// The cells of the structures at these features of the category itself.
  std::vector<const Cell*> at(Term category, const std::set<SymbolId>& features);
  [[nodiscard]] std::span<const SymbolId> features_of(Term structure) {
    return features_.of(structure);
  }
  /// The variables that can still get values if no rule reaches into a meaning.
  std::vector<const Cell*> fillable(Block block);
  /// What the meanings of the first few roots have in them or hang on.
  std::vector<const Cell*> identities(Block block, std::uint32_t roots);

 private:
  std::vector<SymbolId> path_;
  ArgumentFeatures features_;
};

struct Habits {
  /// A kind of structure that is taken apart, so that its parts may get on without it.
  struct Wrapper {
    Cell header;
    /// kUnbound outside a hierarchy.
    Cell sort;
    /// A bit for each of the first arguments whose value may be dropped.
    std::uint64_t dropped;

    auto operator<=>(const Wrapper&) const = default;  // NOLINT(modernize-use-nullptr)
  };

  /// Learns from one case of a rule, or of a word if it has one root.
  void learn(Block block, Sites& sites, Solver& solver, const TypeSystem& types);

  /// The features of a category at which meanings are built, besides the sites.
  [[nodiscard]] std::set<SymbolId> workplaces() const;

  std::set<Cell> atoms;
  /// The kinds of structure that sites have; and those at other features that have a meaning in
  /// them.
  std::set<Cell> headers;
  std::set<std::pair<SymbolId, Cell>> holders;
  std::set<Wrapper> wrappers;
  /// A recursive macro works on meanings, so any structure may be taken apart.
  bool unwraps_all = false;
  /// A meaning is unified with a structure or with a sister's, which may fill any of its holes.
  bool extends = false;
};

}  // namespace ffddm::realize
