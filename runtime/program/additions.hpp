// The entries and atoms that one sentence adds to a program.
//
// A pattern that matches a token becomes an entry for that token. Its inputs are atoms, and those
// that the program lacks are numbered afresh in each sentence, in order of arrival. So `1066` in
// one sentence and `1492` in the next are the same atom, and share all that the parser has cached.
// That is exact, since no clause can tell such atoms apart but by comparing them with each other.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/program/program.hpp"

namespace ffddm {

/// Added atoms are numbered from here, whatever the program.
inline constexpr std::uint32_t kFirstAddedSymbol = 1U << 28;

inline constexpr std::uint32_t kNoAnalysis = UINT32_MAX;

struct EntryTokens;

struct AddedEntry {
  /// The program's own entry that it starts from; kNo for any value.
  EntryId base;
  std::string word;
  /// For a pattern: an atom for each input besides the tags, and then the tags.
  std::vector<SymbolId> inputs;
  /// Where a whole word is taken for one entry: its stem, its lexical rules, the innermost first,
  /// and its place among the entries for its spelling, from 1.
  std::string stem;
  std::vector<RuleId> rules;
  std::uint32_t number = 0;
  /// Null unless the grammar gives its tokens features. See entry_tokens.hpp.
  std::shared_ptr<const EntryTokens> tokens;
  /// Without a base: its label.
  SymbolId label = kNo<SymbolId>;
  /// Which of its token's analyses it was made of, if of any. Without a base, they are counted as
  /// in the token's record.
  std::uint32_t analysis = kNoAnalysis;
};

struct Additions {
  std::vector<std::string> atoms;
  /// They are numbered on from the program's own.
  std::vector<AddedEntry> entries;
};

/// A view of a program, which must outlive it.
Program with_additions(const Program& program, std::shared_ptr<const Additions> additions);

/// Null for one of the program's own entries.
const AddedEntry* added_entry(const Program& program, EntryId entry);

// These take either kind of entry. One that was made of templates has the base kNo.
EntryId base_of(const Program& program, EntryId entry);
std::string_view word_of(const Program& program, EntryId entry);
SymbolId label_of(const Program& program, EntryId entry);
SymbolId label_of(const Program& program, const AddedEntry& entry);

}  // namespace ffddm
