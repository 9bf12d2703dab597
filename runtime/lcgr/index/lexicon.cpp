// Groups a program's entries by word, with a counting sort.
#include "runtime/lcgr/index/lexicon.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace ffddm {

Lexicon index_words(const Program& program) {
  std::vector<Word> by_symbol(program.symbols.size());
  const auto word_of = [&](SymbolId text) -> Word& {
    Word& word = by_symbol[static_cast<std::uint32_t>(text)];
    word.text = text;
    return word;
  };
  for (const Entry& entry : program.entries) {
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
  return {Table<Word, WordId>(std::move(words)), Table<EntryId>(std::move(entries))};
}

}  // namespace ffddm
