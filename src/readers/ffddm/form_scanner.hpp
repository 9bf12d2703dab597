// Cuts FF-DDM text into forms by matching brackets. The parser then sees one form at a time, and
// never one that is nested deeply enough to overflow its stack.
//
// A form that lacks a bracket would swallow all the others. So once a file is known to be faulty,
// the scanner is *wary*: `(defword` and the like then begin a new form wherever they stand.
#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "FfddmLexer.h"
#include "src/readers/antlr/antlr_streams.hpp"

namespace ffddm::syntax {

using antlr4::Token;
using Lexer = generated::FfddmLexer;

constexpr bool is_name(std::size_t type) { return type >= Lexer::DEFTYPE && type <= Lexer::NAME; }

/// The type of the token that closes this one, or 0 if it opens nothing.
constexpr std::size_t closer_of(std::size_t type) {
  return type <= Lexer::OPEN_CHOICE && (type - Lexer::OPEN) % 2 == 0 ? type + 1 : 0;
}
constexpr bool is_closer(std::size_t type) {
  return type > Lexer::OPEN && closer_of(type - 1) != 0;
}

class FormScanner {
 public:
  explicit FormScanner(std::string_view text);

  /// Puts the next form in `tokens`, or a token that cannot begin one. False at the end.
  bool scan();
  TokenList& tokens() { return tokens_; }
  /// The brackets of that form that were left open, outermost first.
  [[nodiscard]] const std::vector<const Token*>& unclosed() const { return open_; }
  [[nodiscard]] bool is_too_deep() const;
  /// Where the comment begins, if the end of the file has been met inside one.
  [[nodiscard]] std::optional<std::size_t> unclosed_comment() const { return unclosed_comment_; }

  [[nodiscard]] bool is_wary() const { return is_wary_; }
  /// Goes back to the beginning of the form.
  void turn_wary();
  void seek(std::size_t offset);
  /// Goes on to what looks like the beginning of a form.
  void skip_to_form(const std::function<void(const Token&)>& on_skipped);

  [[nodiscard]] std::string_view text(const Token& token) const {
    return text_.substr(token.getStartIndex(), token.getStopIndex() + 1 - token.getStartIndex());
  }

 private:
  const Token& peek(std::size_t ahead = 0);
  std::unique_ptr<Token> take();
  [[nodiscard]] bool begins_line(const Token& token) const;
  bool is_at_form();
  void settle_arrow();
  bool take_into_form();

  std::string_view text_;
  ByteStream bytes_;
  Lexer lexer_;
  std::deque<std::unique_ptr<Token>> ahead_;
  TokenList tokens_;
  std::vector<const Token*> open_;
  std::size_t last_comment_ = 0;
  std::optional<std::size_t> unclosed_comment_;
  bool is_wary_ = false;
};

}  // namespace ffddm::syntax
