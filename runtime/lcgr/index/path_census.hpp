// Counts the values that a grammar puts at each path, both in what it makes (words and mothers) and
// in what it asks for (daughters). The quick check is planned from this, and so is the first guess
// at which features are output-only.
#pragma once

#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "runtime/program/type_system.hpp"
#include "runtime/solver/database.hpp"

namespace ffddm {

class PathCensus {
 public:
  enum class Side { made, asked };

  struct Counts {
    double made = 0;
    double asked = 0;
  };

  struct Path {
    std::uint32_t parent = 0;
    /// The last step: the structure's header, and the argument taken.
    Cell header = 0;
    std::uint32_t argument = 0;
    /// By atom or header.
    std::map<Cell, Counts> values;
    Counts total;
    /// How many pairs of its values do not unify. Set by `finish`.
    double clashes = 0;
    /// Features of different types may share the argument. These are the counts that name one.
    std::map<SymbolId, Counts> features;
    std::map<std::pair<Cell, std::uint32_t>, std::uint32_t> children;
  };

  PathCensus(Database& database, const Domains& domains)
      : database_(database), domains_(domains), types_(database.program()) {}

  /// Counts one root of a block. The alternatives of a finite disjunction each count in part.
  void count(Block block, std::uint32_t root, Side side);

  /// After the last `count`: shares the count of each set of atoms among its leaves.
  void finish();

  /// The empty path is first, and each path comes after its parent.
  [[nodiscard]] const std::vector<Path>& paths() const { return paths_; }

 private:
  struct Visit {
    Term term;
    Block block;
    std::uint32_t path;
    std::uint32_t depth;
    double weight;
    SymbolId feature = kNo<SymbolId>;
  };

  void add_alternatives(const Visit& visit, std::vector<Visit>& queue);
  SymbolId feature_at(Term structure, std::uint32_t argument);
  [[nodiscard]] SymbolId common_feature(Cell sort, std::uint32_t argument) const;
  std::uint32_t child(std::uint32_t parent, Cell header, std::uint32_t argument);

  Database& database_;
  const Domains& domains_;
  TypeSystem types_;
  std::vector<Path> paths_{1};
  /// By sort and argument.
  PairMap<SymbolId> features_;
};

}  // namespace ffddm
