// Cuts a constraints file into statements, so that the parser sees one at a time, and never one
// that is nested deeply enough to overflow its stack.
//
// A statement goes on over lines that are indented more than its first, and over a line break
// beside a token that cannot begin or end one, such as `and`.
#pragma once

#include <cstddef>
#include <memory>
#include <string_view>

#include "ConstraintLexer.h"
#include "src/readers/antlr/antlr_streams.hpp"

namespace ffddm::constraints {

using antlr4::Token;
using Lexer = generated::ConstraintLexer;

/// For brackets, quantifiers and implications together; and for variables, and steps of a path.
inline constexpr std::size_t kMaxNesting = 100;

class Statements {
 public:
  explicit Statements(std::string_view text);

  /// Puts the next statement in `tokens`. False at the end.
  bool scan();
  syntax::TokenList& tokens() { return tokens_; }
  /// The token of that statement that is nested too deeply, or null.
  [[nodiscard]] const Token* too_deep();

  [[nodiscard]] std::string_view text(const Token& token) const {
    return text_.substr(token.getStartIndex(), token.getStopIndex() + 1 - token.getStartIndex());
  }

 private:
  /// Whether the next token belongs to the statement in `tokens`.
  bool goes_on();
  void mark_preference();
  /// The characters before a token on its line.
  [[nodiscard]] std::size_t indent_of(const Token& token) const;

  std::string_view text_;
  syntax::ByteStream bytes_;
  Lexer lexer_;
  syntax::TokenList tokens_;
  std::unique_ptr<Token> next_;
};

}  // namespace ffddm::constraints
