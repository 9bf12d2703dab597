// Runs ANTLR's lexer and parser on one line, and words their errors for a grammar writer.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "NltkLexer.h"
#include "NltkParser.h"
#include "src/readers/antlr/antlr_streams.hpp"
#include "src/readers/nltk/productions.hpp"

namespace ffddm::nltk {

using Lexer = generated::NltkLexer;
using Parser = generated::NltkParser;
using antlr4::Token;

class LineParser {
 public:
  explicit LineParser(Style style);

  /// The result lasts until the next call. Throws Fault.
  const Parser::LineContext& parse(std::string_view line);
  [[nodiscard]] std::string_view text(const Token* token) const;

 private:
  void scan();
  void check_letters(const Token& token) const;
  [[nodiscard]] Fault explain(const syntax::SyntaxFault& fault) const;
  [[nodiscard]] std::string explain_stray(const Token& token) const;

  Style style_;
  std::string_view line_;
  syntax::ByteStream bytes_;
  Lexer lexer_;
  syntax::TokenList tokens_;
  Parser parser_;
  /// The brackets that the line leaves open.
  std::vector<const Token*> open_;
};

}  // namespace ffddm::nltk
