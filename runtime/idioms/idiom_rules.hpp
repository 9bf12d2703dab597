// The definitions of `idioms.rule`, which are DELPH-IN's transfer rules: each takes from an MRS the
// relations that match its INPUT. They apply in order, each for as long as it can, and an MRS
// passes if some way of doing so leaves no idiomatic relation.
//
//   INPUT   keep_v_i(_, ?x)  tabs_n_i(?x)
//   MRS     kim(x1)  keep_v_i(x1, x2)  tabs_n_i(x2)       leaves kim(x1), and passes
#pragma once

#include <cstddef>
#include <deque>
#include <memory>
#include <optional>
#include <vector>

#include "runtime/idioms/meanings.hpp"
#include "runtime/idioms/mentions.hpp"

namespace ffddm {

/// A relation or a handle constraint, of an MRS or of a rule.
struct MrsItem {
  Term term;
  RelationName name;
  bool is_relation;
  /// In a rule, for a name that begins with `~`.
  std::shared_ptr<Regex> pattern;
};

struct IdiomRule {
  /// All the terms lie in here.
  BlockCells cells;
  /// Those of INPUT end at `taken`, those of CONTEXT at `needed`, and the rest are of FILTER.
  std::vector<MrsItem> items;
  std::size_t taken = 0;
  std::size_t needed = 0;
  /// The names among the needed items that are strings. No unification makes one of those.
  std::vector<std::string_view> strings;
};

class IdiomRules {
 public:
  /// Both outlive this. Throws LimitError.
  IdiomRules(Meanings& meanings, Mentions& mentions);

  /// Those that any of the rules needs.
  [[nodiscard]] const Mentions::Names& strings() const { return strings_; }
  /// From now on, leaves out the rules that need a string that is not among these.
  void select(const Mentions::Names& strings);
  /// The rules that may take a relation of this name.
  std::vector<const IdiomRule*> takers_of(const RelationName& name);
  /// Whether the phrase's MRS passes.
  bool pass(Block phrase);

 private:
  void add(BlockCells cells);

  Meanings& meanings_;
  Mentions& mentions_;
  std::deque<IdiomRule> all_;
  Mentions::Names strings_;
  std::vector<const IdiomRule*> selected_;
};

}  // namespace ffddm
