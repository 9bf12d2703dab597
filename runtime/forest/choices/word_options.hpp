// The values that one side of a test can have in a forest's parses, each with the condition on
// facts under which it has it.
//
//   word(4).governor.form     put, if 4 depends on 1;  block, if 4 depends on 3
//
// In any one parse exactly one condition holds, and no condition negates a fact.
#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <vector>

#include "runtime/forest/choices/annotation.hpp"
#include "runtime/forest/choices/circuit.hpp"
#include "runtime/forest/choices/constraint.hpp"
#include "runtime/lcgr/grammar_data.hpp"

namespace ffddm {

struct Option {
  /// There is no such word, or it has nothing of the kind.
  static constexpr std::int64_t kMissing = std::numeric_limits<std::int64_t>::min();

  /// For a feature, the entry; for a constant, the first of its values.
  std::int64_t value;
  Gate when;
};

using Options = std::vector<Option>;

class WordOptions {
 public:
  WordOptions(const AnnotatedForest& whole, const Parse::Data& parse, Circuit& circuit,
              Budget& budget);

  [[nodiscard]] std::uint32_t tokens() const {
    return static_cast<std::uint32_t>(words_.size()) - 1;
  }

  /// Whether a word begins at a position, and whether none does.
  [[nodiscard]] Gate begins(std::uint32_t position) const { return words_[position].begins; }
  [[nodiscard]] Gate is_inside(std::uint32_t position) const { return words_[position].is_inside; }

  /// `bound` is the position of the operand's variable, if it has one. The reference stays valid.
  const Options& of(const Operand& operand, std::uint32_t bound);

  /// Whether a span or a rule covers these tokens. Without `names`, it may have any.
  Gate span(Fact::Kind kind, std::int64_t first, std::int64_t last, const Operand* names);

 private:
  /// The possible facts that begin at a position.
  struct Position {
    std::vector<std::uint32_t> entries;
    std::vector<std::uint32_t> arcs;
    /// And rules.
    std::vector<std::uint32_t> spans;
    Gate begins = kFalse;
    Gate is_inside = kFalse;
  };

  void find_beginnings();
  [[nodiscard]] Options word_at(std::uint32_t position) const;
  /// Goes from words to the values that their facts give.
  template <typename ValueOf>
  Options follow(const Options& words, std::vector<std::uint32_t> Position::*facts,
                 ValueOf value_of);
  [[nodiscard]] std::int64_t value_of(Operand::Kind kind, const Fact& entry) const;

  const Facts& facts_;
  const Program& program_;
  const Lexicon& lexicon_;
  Circuit& circuit_;
  Budget& budget_;
  /// From 1; the root, at 0, has no facts.
  std::vector<Position> words_;
  std::map<std::pair<const Operand*, std::uint32_t>, Options> known_;
};

}  // namespace ffddm
