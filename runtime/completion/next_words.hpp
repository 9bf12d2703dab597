// The words that can follow a lattice: all that completion knows beyond the text.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "runtime/completion/dead_ends.hpp"
#include "runtime/completion/prefix_chart.hpp"
#include "runtime/completion/vocabulary.hpp"

namespace ffddm {

/// After any exception it is spoilt.
class NextWords {
 public:
  struct Found {
    /// By word of the list.
    std::vector<bool> words;
    /// In the grammar's order.
    std::vector<EntryId> patterns;
    bool can_end = false;
    bool has_more = false;
  };

  /// The references outlive this. `budget` is for DeadEnds::build.
  NextWords(Automaton& automaton, const Speller& speller, bool guesses, std::size_t& budget,
            const std::function<void()>& checkpoint);

  /// The lattice has no unknown words. The list is `all_words`, or another of `vocabulary`.
  Found after(const Lattice& lattice, const WordList& list);

  [[nodiscard]] const WordList& all_words() const { return all_words_; }
  [[nodiscard]] Vocabulary& vocabulary() { return vocabulary_; }
  [[nodiscard]] Moves& moves() { return chart_.moves(); }
  [[nodiscard]] std::size_t bytes() const;

 private:
  const std::function<void()>& checkpoint_;
  PrefixChart chart_;
  Vocabulary vocabulary_;
  WordList all_words_;
  /// Nothing if the grammar has too many categories.
  std::optional<DeadEnds> dead_ends_;
};

}  // namespace ffddm
