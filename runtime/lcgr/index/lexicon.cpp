// Groups a program's entries by word, with a counting sort.
#include "runtime/lcgr/index/lexicon.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "runtime/program/mapping_rules.hpp"
#include "runtime/program/reserved.hpp"

namespace ffddm {
namespace {

/// Some other cells look like atoms too, which does no harm.
Table<SymbolId> list_atoms(const Program& program) {
  std::vector<bool> is_used(program.symbols.size());
  for (const Cell cell : program.cells) {
    if (is_atom(cell) && raw(symbol_of(cell)) < is_used.size()) {
      is_used[raw(symbol_of(cell))] = true;
    }
  }
  for (const Type& type : program.types) {
    is_used[raw(type.name)] = true;
  }
  std::vector<SymbolId> atoms;
  for (std::uint32_t symbol = raw(kEmptyList) + 1; symbol < is_used.size(); ++symbol) {
    if (is_used[symbol]) {
      atoms.push_back(SymbolId{symbol});
    }
  }
  std::ranges::sort(atoms, {}, [&](SymbolId atom) { return program.name(atom); });
  return Table<SymbolId>(std::move(atoms));
}

}  // namespace

Lexicon index_words(const Program& program) {
  std::vector<Word> by_symbol(program.symbols.size());
  const auto word_of = [&](SymbolId text) -> Word& {
    Word& word = by_symbol[static_cast<std::uint32_t>(text)];
    word.text = text;
    return word;
  };
  for (const Entry& entry : program.entries[Range{0, program.first_pattern()}]) {
    ++word_of(entry.word).entries.count;
  }
  for (const Rule& rule : program.rules) {
    for (const Daughter& daughter : program.daughters[rule.daughters]) {
      if (daughter.is_word != 0) {
        word_of(daughter.name).in_rules = 1;
      }
    }
  }

  std::uint32_t end = 0;
  for (Word& word : by_symbol) {
    end += word.entries.count;
    word.entries.first = end;
  }
  std::vector<EntryId> entries(end);
  while (end > 0) {
    const auto id = static_cast<EntryId>(--end);
    entries[--word_of(program.entries[id].word).entries.first] = id;
  }

  std::vector<Word> words = std::move(by_symbol);
  std::erase_if(words, [](const Word& word) { return word.entries.count + word.in_rules == 0; });
  std::ranges::sort(words, {}, [&](const Word& word) { return program.name(word.text); });
  const bool adds_atoms = !program.patterns.empty() || Settings(program).has(setting::kTokenForm) ||
                          find_predicate(program, reserved::kAnalysisField, 3) != kNo<PredicateId>;
  return {Table<Word, WordId>(std::move(words)), Table<EntryId>(std::move(entries)),
          adds_atoms ? list_atoms(program) : Table<SymbolId>()};
}

WordId find_word(const Program& program, const Lexicon& lexicon, std::string_view text) {
  const auto spelling = [&](const Word& word) { return program.name(word.text); };
  const auto found = std::ranges::lower_bound(lexicon.words, text, {}, spelling);
  return found != lexicon.words.end() && spelling(*found) == text
             ? static_cast<WordId>(found - lexicon.words.begin())
             : kNo<WordId>;
}

}  // namespace ffddm
