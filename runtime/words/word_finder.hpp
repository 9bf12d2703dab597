// The words that a spelling can be: those that the grammar lists or spells by lexical rules, and
// those that its patterns match. A spelling is analysed when it is first met, and then remembered.
#pragma once

#include <tsl/robin_map.h>

#include <cstddef>
#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "ffddm/input.hpp"
#include "runtime/base/regex.hpp"
#include "runtime/lcgr/index/lexicon.hpp"
#include "runtime/morphology/word_graph.hpp"
#include "runtime/program/additions.hpp"
#include "runtime/words/folded_words.hpp"

namespace ffddm {

/// Says of each stem whether the features of some chain of rules let it become the word. For stems
/// from patterns it is given the entry of each.
using Judge = std::function<std::vector<bool>(const WordGraph&, std::span<const AddedEntry>)>;

/// Whether it takes a lemma or tags.
bool needs_analysis(const Program& program, const Pattern& pattern);

/// A word that needs no affix and no pattern is a row of the lexicon. The others are numbered on
/// from those, until `forget`. kNo is no word. Any function may throw LimitError.
class WordFinder {
 public:
  /// What has been found out about one text. It lasts until `forget`.
  class Spelling {
   public:
    explicit Spelling(std::string_view text) : text_(text) {}
    [[nodiscard]] std::string_view text() const { return text_; }

   private:
    friend class WordFinder;

    std::string text_;
    std::optional<WordId> listed_;
    std::optional<WordId> matched_;
    std::optional<WordId> guessed_;
    std::optional<bool> goes_on_;
    std::optional<bool> goes_on_folded_;
    std::optional<std::vector<WordId>> alike_;
  };

  /// The judge is needed only if the vocabulary is open.
  WordFinder(const Program& program, const Lexicon& lexicon, Judge judge);

  [[nodiscard]] const Program& program() const { return program_; }
  [[nodiscard]] const Lexicon& lexicon() const { return lexicon_; }
  FoldedWords& folded();
  Segmenter& segmenter();
  /// Whether the grammar takes the first word as it is spelt (see reserved.hpp).
  bool keeps_capital();

  /// Several tokens have a space between each two.
  Spelling& at(std::string_view text);

  /// From the grammar's own entries.
  WordId listed(Spelling& spelling);
  /// From the patterns that are no guesses, and from those that are.
  WordId matched(Spelling& spelling, std::span<const Analysis> analyses = {});
  WordId guessed(Spelling& spelling, std::span<const Analysis> analyses = {});
  /// The listed words that differ from it at most in letter case and in the shapes of signs.
  const std::vector<WordId>& alike(Spelling& spelling);
  /// False only if no listed word has more tokens after these, as they are or folded.
  bool goes_on(Spelling& spelling);
  bool goes_on_folded(Spelling& spelling);

  [[nodiscard]] std::string_view spelling_of(WordId word) const;
  /// Null for a row of the lexicon.
  [[nodiscard]] const WordGraph* own_graph(WordId word) const;
  [[nodiscard]] WordGraph graph_of(WordId word) const;
  /// With every listed stem, whether or not the features allow it.
  [[nodiscard]] WordGraph with_listed_stems(Segmentation segmentation) const;

  /// Adds an entry for each stem of a word that is not listed.
  void add_entries(const WordGraph& word, Additions& additions) const;
  /// The grammar's own atom for a text, or else one that is added.
  [[nodiscard]] SymbolId atom_for(const std::string& text, Additions& additions) const;

  /// The word with only some of its stems, each of which is to be added with its tokens.
  WordId for_tokens(WordId word, const std::vector<bool>& is_kept);
  /// A word with so many stems, each of which is to be added without a base.
  WordId with_open_stems(std::string_view text, std::size_t count);
  /// The word without any stem, as rules have it among their daughters. kNo if none does.
  WordId as_literal(WordId word);
  /// Whether some of these entries for its stems can become the word.
  bool allows(const WordGraph& word, std::span<const AddedEntry> entries);

  [[nodiscard]] std::size_t bytes() const { return bytes_; }
  void forget();

 private:
  const Segmentation& segmentation_of(std::string_view text);
  WordId find_listed(std::string_view text);
  WordId find_by_pattern(Spelling& spelling, std::span<const Analysis> analyses,
                         WordGraph::Origin origin);
  void add_matches(std::uint32_t spelling, std::span<const Analysis> analyses, WordGraph& graph);
  void keep_allowed(WordGraph& graph);
  WordId add(WordGraph graph);
  bool may_go_on(const Segmenter& segmenter, const std::string& tokens,
                 const std::function<bool(std::string_view)>& begins_word);
  std::size_t most_spaces();
  Segmenter& folded_segmenter();

  const Program& program_;
  const Lexicon& lexicon_;
  Judge judge_;

  std::deque<Spelling> spellings_;
  tsl::robin_map<std::string_view, Spelling*> by_text_;
  std::deque<WordGraph> graphs_;
  /// By a word and the stems that it keeps. Without any, it is a literal.
  std::map<std::pair<WordId, std::vector<bool>>, WordId> narrowed_;
  std::size_t bytes_ = 0;

  /// These are made on first need.
  std::optional<FoldedWords> folded_;
  std::optional<Segmenter> segmenter_;
  std::optional<Segmenter> folded_segmenter_;
  std::vector<Regex> patterns_;
  std::optional<std::size_t> most_spaces_;
  std::optional<bool> keeps_capital_;
  /// The last one that was asked for.
  Segmentation segmentation_;
};

}  // namespace ffddm
