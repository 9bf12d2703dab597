// Cuts TDL text into statements. The parser then sees one at a time, and never one that is nested
// deeply enough to overflow its stack.
//
// A statement ends with a full stop outside all brackets. One that lacks a bracket or its full stop
// ends where the next begins, so that one fault spoils one definition.
#pragma once

#include <deque>
#include <memory>
#include <string_view>
#include <vector>

#include "TdlLexer.h"
#include "src/readers/antlr/antlr_streams.hpp"
#include "src/syntax/report.hpp"

namespace ffddm::tdl {

using antlr4::Token;
using Lexer = generated::TdlLexer;

class Scanner {
 public:
  Scanner(const syntax::Source& source, syntax::Report& report);

  /// Puts the next statement in `tokens`. False at the end.
  bool scan();
  syntax::TokenList& tokens() { return tokens_; }
  /// The brackets of that statement that were left open, outermost first.
  [[nodiscard]] const std::vector<const Token*>& unclosed() const { return open_; }
  /// The first bracket that is nested too deep, or null.
  [[nodiscard]] const Token* too_deep() const { return too_deep_; }

  [[nodiscard]] std::string_view text(const Token& token) const {
    return text_.substr(token.getStartIndex(), token.getStopIndex() + 1 - token.getStartIndex());
  }

 private:
  const Token& peek(std::size_t ahead = 0);
  std::unique_ptr<Token> read_token();
  bool is_at_statement();
  void skip_old_status();
  void note_bracket(const Token& token);

  const syntax::Source& source_;
  syntax::Report& report_;
  std::string_view text_;
  syntax::ByteStream bytes_;
  Lexer lexer_;
  std::deque<std::unique_ptr<Token>> ahead_;
  syntax::TokenList tokens_;
  std::vector<const Token*> open_;
  const Token* too_deep_ = nullptr;
};

}  // namespace ffddm::tdl
