// Cuts PATR-II text into statements, and settles what each token is where it stands.
//
// A statement ends at a period, or else at the next keyword. But a keyword is an ordinary name in
// brackets and wherever only a name can follow: `<rest> = end` does not end the file.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "PatrLexer.h"
#include "src/readers/antlr/antlr_streams.hpp"

namespace ffddm::patr {

using Lexer = generated::PatrLexer;

/// A token of the bytes from `start` up to `end`.
struct Lexeme {
  std::size_t type;
  std::size_t start;
  std::size_t end;
};

class Scanner {
 public:
  explicit Scanner(std::string_view text) : text_(text), bytes_(text), lexer_(&bytes_) {}

  /// False at the end of the text. `Comment` and `End` have one lexeme, for all that they cover.
  bool scan_statement();
  /// The \f field of a lexicon, where an atom is anything up to the next space.
  void scan_field(std::size_t start, std::size_t end);

  [[nodiscard]] const std::vector<Lexeme>& lexemes() const { return lexemes_; }
  /// The same, for the parser.
  syntax::TokenList& tokens();
  /// The brackets that were left open, outermost first; more than kMaxNesting if it is too deep.
  [[nodiscard]] const std::vector<Lexeme>& unclosed() const { return open_; }

  [[nodiscard]] std::string_view text(std::size_t start, std::size_t end) const {
    return text_.substr(start, end - start);
  }

 private:
  Lexeme lex(std::size_t offset);
  Lexeme lex_in_statement(std::size_t offset);
  [[nodiscard]] Lexeme extend(Lexeme lexeme, std::string_view stops) const;
  Lexeme without_period(Lexeme lexeme);
  [[nodiscard]] Lexeme with_title(Lexeme brace) const;
  bool begins_statement(const Lexeme& keyword);
  bool is_entry(const Lexeme& word);
  [[nodiscard]] bool expects_name() const;
  [[nodiscard]] bool begins_line(const Lexeme& lexeme) const;
  std::size_t end_of_comment(std::size_t offset);
  void begin();
  void add(Lexeme lexeme);
  void add_missing_value(const Lexeme& next);
  [[nodiscard]] std::size_t kind() const { return lexemes_.front().type; }
  [[nodiscard]] bool is_inside(std::size_t bracket) const {
    return !open_.empty() && open_.back().type == bracket;
  }

  std::string_view text_;
  syntax::ByteStream bytes_;
  Lexer lexer_;
  syntax::TokenList tokens_{lexer_};
  std::size_t next_ = 0;
  std::vector<Lexeme> lexemes_;
  std::vector<Lexeme> open_;
  /// The rule's daughters are over.
  bool has_constraints_ = false;
  /// It has a logical constraint.
  bool has_logic_ = false;
};

}  // namespace ffddm::patr
