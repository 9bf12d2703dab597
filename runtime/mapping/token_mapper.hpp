// Gives a sentence's tokens their features, and rewrites them by the grammar's `mapping.tokens`.
#pragma once

#include <tsl/robin_map.h>

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "ffddm/input.hpp"
#include "runtime/mapping/rule_tests.hpp"
#include "runtime/mapping/token_values.hpp"

namespace ffddm {

struct MappedToken {
  std::uint32_t start;
  std::uint32_t end;
  /// Empty if the rules gave it none.
  std::string form;
  /// It lasts until the next sentence.
  Block value;
};

/// For one thread.
class TokenMapper {
 public:
  /// Whether the grammar's tokens have features.
  static bool is_wanted(const Settings& settings) { return settings.has(setting::kTokenForm); }

  explicit TokenMapper(const Program& program);

  /// For tokens as `normalize` leaves them (see input/tokens.hpp), which know their characters.
  /// `atom_for` adds to `additions`. The result is in order of start, and its points are numbered
  /// without gaps. Throws LimitError.
  std::vector<MappedToken> map(std::span<const Token> tokens, const AtomFor& atom_for,
                               const Additions& additions);

  /// What a word over these tokens must unify with.
  std::shared_ptr<const EntryTokens> for_entry(std::span<const MappedToken* const> tokens);
  /// False only if what the entry says itself clashes with that.
  bool may_take(EntryId entry, const EntryTokens& tokens);

 private:
  class Sentence;

  const Program& program_;
  Solver solver_;
  RuleTests tests_;
  TokenValues values_;
  /// The values of the sentence's tokens.
  BlockTable tokens_;
  /// Without the constraints of their types.
  tsl::robin_map<EntryId, BlockCells> entries_;
};

}  // namespace ffddm
