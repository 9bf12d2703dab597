// Splits Prolog text into tokens, dropping white space and comments.
#pragma once

#include <string>
#include <string_view>

#include "runtime/lcgr/formats/misread.hpp"

namespace ffddm {

struct PrologToken {
  enum class Kind { name, quoted_name, variable, integer, punctuation, full_stop, end_of_text };

  Kind kind = Kind::end_of_text;
  Offset offset = 0;
  /// Without quotes, and with escapes resolved.
  std::string text;
  /// A `(` follows at once, so a name is a functor.
  bool opens_arguments = false;
  /// It is a word or a variable, and a `{` follows at once.
  bool opens_record = false;

  [[nodiscard]] bool is(char punctuation) const {
    return kind == Kind::punctuation && text[0] == punctuation;
  }
};

/// Whether Prolog reads this name as an atom without quotes, in any encoding.
bool is_plain_prolog_name(std::string_view name);

/// Whether names such as `:-` are made of this character.
bool is_prolog_symbol(char c);

/// The first place from `at` on that is neither white space nor in a closed comment.
Offset skip_prolog_layout(std::string_view text, Offset at);

class PrologLexer {
 public:
  /// The text is valid UTF-8, and outlives the lexer.
  explicit PrologLexer(std::string_view text) : text_(text) {}

  /// Throws Misread.
  PrologToken next();
  void resume_at(Offset at) { at_ = at; }

 private:
  [[nodiscard]] char peek(Offset ahead = 0) const {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0';
  }
  PrologToken::Kind read_token(std::string& out);
  std::string_view read_while(bool (*belongs)(char));
  void read_quoted(std::string& out);
  void read_escape(std::string& out);
  void read_code_point(Offset escape, int base, std::size_t digits, std::string& out);

  std::string_view text_;
  Offset at_ = 0;
};

}  // namespace ffddm
