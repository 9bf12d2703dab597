// From many parses to the right one: what is still open, and constraints that close it.
// docs/choices.md has the terms and the language.
//
//   ffddm::Parse parse = parser.parse("put the block on the floor");
//   const std::string decision = ffddm::choices(parse).front().accept;
//   parse = ffddm::narrow(parse, ffddm::constraints_from_text(decision, grammar)).parse;
//
// A Parse never changes, so to save a state is to keep a copy. Constraints are read by
// ffddm/compiler.hpp.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "ffddm/parser.hpp"

namespace ffddm {

/// Something that holds in some of a sentence's parses, but not in all.
struct Choice {
  enum class Kind {
    entry,     ///< The tokens from `position` to `last` are `word`, by its `entry`.
    governor,  ///< The `word` at `position` has this `governor` and `relation`.
    span,      ///< A node with this `label` covers the tokens from `position` to `last`.
  };

  Kind kind = Kind::entry;
  /// Tokens count from 1, and `last` is included.
  std::size_t position = 0;
  std::size_t last = 0;
  /// As the grammar spells it. Where several words may begin at a position, a choice of governor
  /// has them all, with `/` between.
  std::string word;
  std::string label;
  /// Which of the word's entries, from 1; 0 for a word written in a rule.
  std::size_t entry = 0;
  /// The paths and values that tell the entry from the others with its label, short paths first.
  std::vector<std::pair<std::string, std::string>> features;
  /// A position, or 0 for the root.
  std::size_t governor = 0;
  std::string governor_word;
  std::string relation;
  /// The number of parses in which it holds, in decimal, or `inf`.
  std::string count;
  /// The constraints that keep just those parses, and just the others.
  std::string accept;
  std::string reject;
  /// For a word that lexical rules have made: its stem, and the rules from the innermost on.
  std::string stem;
  std::vector<std::string> rules;
  /// If there are weights or a model: the share of those parses in the weight of all, unless cycles
  /// make that infinite.
  std::optional<double> probability;
};

/// Word by word, entries before governors; then the spans. Throws LimitError.
std::vector<Choice> choices(const Parse& parse, const Limits& limits = {});

/// Constraints on the parses of one grammar. Immutable, cheap to copy, and safe to share between
/// threads.
class Constraints {
 public:
  /// None.
  Constraints() = default;

  /// Opaque.
  struct Data;

 private:
  friend struct Internals;
  explicit Constraints(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

  std::shared_ptr<const Data> data_;
};

/// The constraint that removed the last parse.
struct Inconsistency {
  /// Empty if it has none.
  std::string name;
  std::string file;
  std::uint32_t line = 0;
  std::string text;
  /// The parses that the constraints before it had left.
  std::string count;
};

struct Narrowed {
  /// Just the parses that satisfy every constraint, with the preferred ones first.
  /// Its status is `limit` if one was reached.
  Parse parse;
  std::optional<Inconsistency> inconsistency;
  /// Tests of features that some entry leaves open, and constraints on nearly this sentence.
  std::vector<Diagnostic> warnings;
};

/// Applies the constraints in order. Throws std::invalid_argument if they were read for another
/// grammar.
Narrowed narrow(const Parse& parse, const Constraints& constraints, const Limits& limits = {});

}  // namespace ffddm
