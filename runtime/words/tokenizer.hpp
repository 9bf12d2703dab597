// Finds a grammar's words in a sentence.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "ffddm/parser.hpp"
#include "runtime/lcgr/index/lexicon.hpp"

namespace ffddm {

/// A word that covers the tokens from `start` up to `end`.
struct Arc {
  std::uint32_t start;
  std::uint32_t end;
  WordId word;
};

/// Every way to read a sentence as a row of words.
struct Lattice {
  std::vector<std::string> tokens;
  /// In order of start. No two are the same, and each lies on a path from the first token to the
  /// last.
  std::vector<Arc> arcs;
  /// Not empty exactly when there is no such path. Their suggestions are left to
  /// Tokenizer::suggest.
  std::vector<UnknownWord> unknown_words;
};

/// Costs nothing to make. Use one for each thread.
class Tokenizer {
 public:
  Tokenizer(const Program& program, const Lexicon& lexicon);
  Tokenizer(const Tokenizer&) = delete;
  Tokenizer& operator=(const Tokenizer&) = delete;
  ~Tokenizer();

  /// Throws LimitError if the sentence is too long.
  Lattice split(std::string_view sentence, Tokens splitting = Tokens::forgiving);

  /// Takes each token for one word, as it is. Throws LimitError if they are too long together.
  Lattice look_up(const std::vector<std::string>& tokens);

  /// Up to three words that are close to `word`, best first. Searches the whole lexicon, unless it
  /// has been asked about `word` lately.
  std::vector<std::string> suggest(const std::string& word);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace ffddm
