// Finds the atoms that rules and entries mention, in their own clauses or in those of the macros
// and types that they use. Nothing is solved for that, so a sentence without an idiomatic word pays
// for no more than a look at its forest.
#pragma once

#include <tsl/robin_map.h>
#include <tsl/robin_set.h>

#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "runtime/base/regex.hpp"
#include "runtime/forest/forest.hpp"
#include "runtime/program/type_system.hpp"

namespace ffddm {

/// The rules and entries that some parse uses, each once.
std::vector<Piece> used_sources(const Forest& forest);

class Mentions {
 public:
  using Names = tsl::robin_set<std::string_view>;

  /// The pattern is that of `idioms.predicate`. The types' program has the sentence's additions.
  Mentions(const TypeSystem& types, std::string_view pattern);

  bool is_idiomatic(std::string_view predicate) { return pattern_.match(predicate).has_value(); }
  /// Whether a rule or an entry mentions an idiomatic predicate.
  bool has_idiomatic(Piece source);
  /// Those of the names that each source mentions. A string is known by its text.
  std::vector<Names> find(const Names& wanted, std::span<const Piece> sources);

 private:
  /// An atom's cell, or a predicate's number in the form of a domain's.
  using Place = Cell;
  using Places = tsl::robin_set<Place>;

  /// Appends what a source begins with.
  void add_starts(Piece source, std::vector<Place>& places) const;
  /// Goes on from the places, though not into any that are `skipped`, and adds them to `reached`.
  /// Stops and returns true at an atom for which `visit` does.
  bool search(std::vector<Place> places, Places& reached, const Places& skipped,
              const std::function<bool(std::string_view)>& visit);
  /// Append what an atom or a predicate leads to.
  void follow_atom(Cell atom, std::vector<Place>& places) const;
  void follow_predicate(PredicateId predicate, std::vector<Place>& places);

  const TypeSystem& types_;
  const Program& program_;
  Regex pattern_;
  /// These lead to no idiomatic predicate, and those do.
  Places plain_;
  Places idiomatic_;
  tsl::robin_map<TypeId, PredicateId> constraints_;
  tsl::robin_map<PredicateId, std::vector<SymbolId>> listed_;
};

}  // namespace ffddm
