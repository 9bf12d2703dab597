// Every tree over a string of words, one by one, with no packing.
//
// Cycles of rules give endless trees. Suppose a tree has just the same solutions as a subtree of
// its own over the same words. Then either can replace the other in any parse, so a parse that
// contains the subtree can be pumped for ever. Such a tree is left out, and the subtree is marked.
// If the enumeration ends, every tree left out is a listed one, pumped; so the count is infinite
// just when a listed parse contains a mark. The differences that still wait are part of a solution.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <set>
#include <tuple>
#include <vector>

#include "tests/random/solver.hpp"

namespace oracle {

struct Parses {
  /// All of them, unless they are `endless`.
  std::vector<const Derivation*> trees;
  bool endless = false;
};

class Enumerator {
 public:
  /// With `max_size`, lists all trees of at most that many nodes, pumped or not.
  explicit Enumerator(Solver& solver, std::optional<std::size_t> max_size = std::nullopt)
      : solver_(solver), max_size_(max_size) {}

  /// The trees whose conditions can hold. Throws Unknown.
  const std::vector<const Derivation*>& trees(const Words& words);
  /// Throws Unknown.
  Parses parses(const Words& words);

  /// The trees refused so far although their rule could have each of the daughters alone.
  [[nodiscard]] std::size_t clashes() const { return clashes_; }
  /// Those of them in which the occurs check had a part.
  [[nodiscard]] std::size_t cyclic_clashes() const { return cyclic_clashes_; }

 private:
  struct Span {
    std::vector<const Derivation*> trees;
    bool unknown = false;
  };
  struct Round;

  void fill(const Words& words, Span& span);
  void extend(Round& round, Derivation& tree, std::size_t start);
  void consider(Round& round, Derivation tree);
  bool fits(const Rule& rule, std::size_t position, const Derivation* daughter);
  bool mark_repeats(const Derivation& tree, const Solutions& solutions, const Span& span);
  [[nodiscard]] bool can_pump(const Derivation* tree) const;

  Solver& solver_;
  std::optional<std::size_t> max_size_;
  std::deque<Derivation> derivations_;
  std::map<Words, Span> spans_;
  std::set<const Derivation*> marked_;
  std::map<std::tuple<const Rule*, std::size_t, const Derivation*>, bool> fits_;
  std::size_t clashes_ = 0;
  std::size_t cyclic_clashes_ = 0;
};

}  // namespace oracle
