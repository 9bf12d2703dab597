// The entries that a grammar's `deftoken`s make of a meaning's atoms.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "runtime/program/additions.hpp"
#include "src/analysis/meanings/value_terms.hpp"
#include "src/analysis/realize/entry_index.hpp"
#include "src/analysis/realize/pattern_words.hpp"

namespace ffddm::realize {

class TokenPatterns {
 public:
  struct Made {
    /// Its word is the token.
    AddedEntry entry;
    bool is_sample;
  };

  /// Those that need analysed input are left out.
  explicit TokenPatterns(const Program& program);

  /// An `:unknown` pattern takes only atoms that no entry has: a listed stem is not guessed again.
  std::vector<Made> entries_for(std::span<const std::string> names, const EntryIndex& index,
                                const meanings::ValueTerms& values, meanings::NewAtoms& atoms);

 private:
  struct Token {
    EntryId entry;
    bool is_guess;
    /// The group for each of the pattern's inputs.
    std::vector<std::uint32_t> groups;
    PatternWords words;
  };

  std::vector<Token> tokens_;
};

}  // namespace ffddm::realize
