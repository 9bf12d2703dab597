// What brute force says about one sentence, and the checks of the parser's results against that.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "ffddm/tree.hpp"
#include "tests/random/enumerator.hpp"
#include "tests/random/tally.hpp"

namespace oracle {

/// Thrown by a check that fails.
struct Disagreement {
  /// Which check. It stays the same while the grammar is shrunk.
  std::string check;
  std::string expected;
  std::string actual;
};

inline constexpr std::size_t kMaxReadings = 40;

class Verdict {
 public:
  /// Throws Unknown.
  Verdict(Solver& solver, Enumerator& enumerator, const Words& words, Tally& tally);

  [[nodiscard]] const Parses& parses() const { return parses_; }
  [[nodiscard]] std::string count() const;
  [[nodiscard]] bool has_several_readings();
  /// The most cells in a row that the first parse has anywhere under its root.
  [[nodiscard]] std::size_t longest_list();
  /// Whether brute force can list what the tree allows at its root, or at every node. There is no
  /// use in having the parser work out features otherwise. The tree has passed `check_trees`.
  [[nodiscard]] bool can_list(const ffddm::Tree& tree, bool every_node);

  /// All of the trees, or the first few if they are endless.
  void check_trees(const std::vector<ffddm::Tree>& trees);
  /// The readings, and the features of each node that has them. The tree has passed `can_list`.
  void check_features(const ffddm::Tree& tree);
  /// For a grammar whose disjunctions are multiplied out: trees with the same labels have, between
  /// them, the same readings as before. The count is finite, and these are all the trees.
  void check_expanded(const std::vector<ffddm::Tree>& trees);

 private:
  /// Throws Unknown unless all solutions can be listed.
  const Terms& solutions(const Derivation& tree, std::size_t node);
  Terms denotation(const ffddm::Features& features);
  [[nodiscard]] bool covers(const Terms& cover, const Terms& terms) const;
  Terms listed_readings(const ffddm::Tree& tree);
  void check_node(const Derivation& tree, std::size_t node, const ffddm::Features& features);
  void check_readings(const Terms& expected, const Terms& listed, bool more,
                      const std::string& where);
  template <typename Check>
  void check_once(const std::string& key, const Check& check);

  Solver& solver_;
  Words words_;
  Tally& tally_;
  Parses parses_;
  /// The grammar has neither constraints nor differences.
  bool plain_;
  /// Lists the smallest of endless parses.
  std::optional<Enumerator> smallest_;
  /// Parses with one shape differ only in which copy of a repeated entry they use.
  std::map<std::string, const Derivation*> by_shape_;
  std::set<std::string> checked_;
  std::map<std::pair<const Derivation*, std::size_t>, Solutions> solutions_;
};

}  // namespace oracle
