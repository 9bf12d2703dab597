// Finds a grammar's words in a sentence.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "ffddm/parser.hpp"
#include "runtime/words/lattice.hpp"

namespace ffddm {

enum class Guessing { off, on };

/// Costs nothing to make. Use one for each thread. Each way to a lattice throws LimitError if the
/// sentence is too long, or if analysing a word reaches a limit.
class Tokenizer {
 public:
  /// The judge is needed only for a grammar with lexical rules or patterns.
  Tokenizer(const Program& program, const Lexicon& lexicon, Judge judge = {},
            Guessing guessing = Guessing::on);
  Tokenizer(const Tokenizer&) = delete;
  Tokenizer& operator=(const Tokenizer&) = delete;
  ~Tokenizer();

  Lattice split(std::string_view sentence, Tokens splitting = Tokens::forgiving);

  /// Takes each token for one word, as it is.
  Lattice look_up(const std::vector<std::string>& tokens);

  /// For tokens as `normalize` leaves them (see input/tokens.hpp).
  Lattice take(const std::vector<Token>& tokens, Tokens splitting);

  /// Up to three words that are close to `word`, best first.
  std::vector<std::string> suggest(const std::string& word);

  WordFinder& words();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace ffddm
