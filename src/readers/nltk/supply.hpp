// What a phrase can bring to a feature from below, before the rule above it has had its say.
//
// Unification cannot tell a value that a daughter supplied from one that was left open for the rule
// to fill in. Where that matters (see twins.hpp) and the grammar allows both, the categories get a
// feature that records it:
//
//   before   N[NUM=pl] -> 'dogs'                    N -> 'sheep'
//            Nom[NUM=?n] -> N[NUM=?n]
//   after    N[NUM=pl, +nltk.NUM-known] -> 'dogs'   N[-nltk.NUM-known] -> 'sheep'
//            Nom[NUM=?n, nltk.NUM-known=?k] -> N[NUM=?n, nltk.NUM-known=?k]
#pragma once

#include <deque>
#include <map>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "src/readers/nltk/grammar.hpp"

namespace ffddm::nltk {

/// All that may be so, and perhaps more.
struct Supply {
  /// Atoms and structures, by their text. Incomplete if `is_varied`.
  std::map<std::string, const Value*> values;
  bool is_varied = false;
  bool has_structures = false;
  /// Tuples, sets or expressions, which are not among the `values`.
  bool has_terms = false;
  bool may_be_open = false;
  /// An open value may be shared with another feature, and be filled through that one.
  bool is_entangled = false;
  /// The same for any value: a structure may get further features through the other.
  bool is_shared = false;

  [[nodiscard]] bool may_be_known() const {
    return !values.empty() || has_terms || is_varied || is_entangled;
  }
};

class Supplies {
 public:
  explicit Supplies(Grammar& grammar);

  /// For a variable that stands at all of these positions.
  Supply at(const Production& production, std::span<const Position> positions);

  /// A position that has a value whenever the structure at `position` has the feature at all, even
  /// if that is left open.
  [[nodiscard]] Position presence_of(Position position, NameId feature) const;

  /// Holds when the daughter has supplied a value at this position, or when it has not.
  Restriction is_known(Production& production, const Position& position, bool truth);

  /// Adds the features that `is_known` has relied on. Nothing may be asked afterwards.
  void record();

 private:
  using Place = std::pair<NameId, std::vector<NameId>>;
  struct Node;

  /// What one production does at a place of its mother: it has a value, or passes on its
  /// daughters'.
  struct Source {
    Production* production;
    bool has_value = false;
    std::vector<Position> positions;
    std::vector<Node*> nodes;
  };

  struct Node {
    Place place;
    Supply supply;
    std::vector<Source> sources;
    bool is_recorded = false;
  };

  Node& node_at(const Production& production, const Position& position);
  void explore(Node& node);
  Source trace(Production& production, Node& node);
  void settle();
  void record(const Node& node, const Source& source);
  [[nodiscard]] std::string feature_for(std::span<const NameId> path) const;
  [[nodiscard]] NameId variable_for(const Position& position) const;

  Grammar& grammar_;
  /// Ends the path of a `presence_of`.
  NameId presence_;
  std::map<NameId, std::vector<Production*>> by_mother_;
  std::map<Place, Node> nodes_;
  /// Those whose supply is still to be worked out.
  std::deque<Node*> unsettled_;
  std::set<std::pair<Production*, Position>> asked_;
  std::deque<std::pair<Production*, Position>> unrecorded_;
};

}  // namespace ffddm::nltk
