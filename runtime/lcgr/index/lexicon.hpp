// The words of a grammar: those with entries, and those written among a rule's daughters.
#pragma once

#include <cstdint>
#include <string_view>

#include "runtime/program/program.hpp"

namespace ffddm {

enum class WordId : std::uint32_t {};

struct Word {
  SymbolId text;
  /// In Lexicon::entries.
  Range entries;
  /// 1 if some rule has it as a daughter, else 0.
  std::uint32_t in_rules;
};

struct Lexicon {
  /// Sorted by the bytes of their text.
  Table<Word, WordId> words;
  /// Each word's entries, in the grammar's order.
  Table<EntryId> entries;
  /// If tokens can bring atoms: the symbols that those may meet, sorted likewise.
  Table<SymbolId> atoms;
};

Lexicon index_words(const Program& program);

/// kNo if there is no such word.
WordId find_word(const Program& program, const Lexicon& lexicon, std::string_view text);

}  // namespace ffddm
