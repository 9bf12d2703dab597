// What a run of comparisons met, so that tests can insist that it was not trivial.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace oracle {

struct Tally {
  std::size_t grammars = 0;
  std::size_t with_impossible_definition = 0;
  /// Grammars where the occurs check refused a tree for a cycle that runs through several
  /// daughters.
  std::size_t with_refused_cycle = 0;
  /// Grammars where some tree failed only because its daughters disagreed.
  std::size_t with_clash = 0;
  /// Grammars where some sentence would have more parses without the type constraints; without the
  /// differences; and without those that have to wait for a larger tree.
  std::size_t with_refusing_constraint = 0;
  std::size_t with_refusing_difference = 0;
  std::size_t with_refusal_after_waiting = 0;
  /// Grammars that the compiler refused for a constraint that forces an infinite value.
  std::size_t infinite = 0;

  std::size_t sentences = 0;
  /// Brute force could not tell the count.
  std::size_t skipped = 0;
  std::size_t parsed = 0;
  std::size_t ambiguous = 0;
  std::size_t endless = 0;
  std::size_t with_several_readings = 0;
  /// Parsed, with five words or more and a list of three cells or more.
  std::size_t deep = 0;
  /// The features of every node were compared, in one tree at least.
  std::size_t with_features = 0;

  /// Sentences given to some variant of the parser, and those that met a limit there.
  std::size_t runs = 0;
  std::size_t limited = 0;
  /// Where and which.
  std::vector<std::string> limits;
  /// Sentences compared under the expanded grammar.
  std::size_t expanded = 0;

  /// Nodes' features and trees' readings; and those that were endless or too many to list.
  std::size_t features = 0;
  std::size_t features_skipped = 0;
};

}  // namespace oracle
