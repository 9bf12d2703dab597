// For choices and constraints, a stem with its lexical rules is one entry, just as if the grammar
// had listed that form. So `word(2).num = plural` sees what the plural rule says.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "runtime/forest/parse_data.hpp"
#include "runtime/lcgr/grammar_data.hpp"

namespace ffddm {

class WholeWords {
 public:
  /// A stem, and the rules that have been applied to it so far.
  enum class ChainId : std::uint32_t {};

  explicit WholeWords(const Parse::Data& parse);

  /// Whether a node of the chart's forest is a stem or another part of a word.
  [[nodiscard]] bool is_part(std::uint32_t node) const {
    return !is_part_.empty() && is_part_[node];
  }

  ChainId begin(EntryId stem);
  /// Throws LimitError if lexical rules go round a cycle.
  ChainId extend(ChainId chain, RuleId rule);
  /// The entry for a chain that covers these tokens, counted from 0.
  EntryId finish(ChainId chain, std::uint32_t start, std::uint32_t end);

  /// The grammar's program, with the entries that have been made so far.
  [[nodiscard]] const Program& program() const { return *program_; }
  /// The same once they are all known, and have their numbers.
  std::shared_ptr<const Program> numbered() &&;

 private:
  struct Chain {
    EntryId stem;
    std::vector<RuleId> rules;

    auto operator<=>(const Chain&) const = default;  // NOLINT(modernize-use-nullptr)
  };

  ChainId add(Chain chain);
  std::string spell(const Chain& chain, std::uint32_t start, std::uint32_t end);

  const Parse::Data& parse_;
  std::shared_ptr<Additions> additions_;
  std::shared_ptr<const Program> program_;
  std::vector<bool> is_part_;
  std::map<Chain, ChainId> ids_;
  std::vector<const Chain*> chains_;
  /// By start, spelling, chain and end, which is the order of their numbers.
  std::map<std::tuple<std::uint32_t, std::string, Chain, std::uint32_t>, EntryId> entries_;
  std::optional<Speller> speller_;
};

/// Which of its spelling's entries it is, from 1: those that the grammar lists, and then the others
/// that the sentence's parses have in that place. 0 for kNo, which is a word written in a rule.
std::uint32_t entry_number(const Program& program, const Lexicon& lexicon, EntryId entry);

}  // namespace ffddm
