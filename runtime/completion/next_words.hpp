// The words that can follow a lattice: all that completion knows beyond the text. A grammar
// with few categories gets the exact answer (dead_ends.hpp), and any other gets what is predicted
// (outlooks.hpp).
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "runtime/completion/dead_ends.hpp"
#include "runtime/completion/prefix_chart.hpp"
#include "runtime/completion/vocabulary.hpp"
#include "runtime/completion/word_classes.hpp"

namespace ffddm {

/// After any exception it is spoilt.
class NextWords {
 public:
  struct Found {
    /// By word of the list: 1 if it can come, else 0.
    std::vector<std::uint8_t> words;
    /// In the grammar's order.
    std::vector<EntryId> patterns;
    bool can_end = false;
    bool has_more = false;
  };

  /// The references outlive this. It clears `may_be_exact` as soon as it knows better.
  NextWords(Automaton& automaton, const Speller& speller, bool guesses, bool& may_be_exact,
            const std::function<void()>& checkpoint);

  /// The lattice has no unknown words. The list is `all_words`, or another of `vocabulary`.
  Found after(const Lattice& lattice, const WordList& list);

  [[nodiscard]] const WordList& all_words() const { return all_words_; }
  [[nodiscard]] Vocabulary& vocabulary() { return vocabulary_; }
  [[nodiscard]] Moves& moves() { return moves_; }
  [[nodiscard]] std::size_t bytes() const;

 private:
  std::vector<TermId> categories_after(std::span<PrefixColumn> columns);

  Moves moves_;
  Vocabulary vocabulary_;
  WordList all_words_;
  std::vector<TermId> categories_;
  /// There is either this, or the two after it.
  std::optional<DeadEnds> dead_ends_;
  std::optional<Outlooks> outlooks_;
  std::optional<WordClasses> classes_;
  std::optional<PrefixChart> chart_;
};

}  // namespace ffddm
