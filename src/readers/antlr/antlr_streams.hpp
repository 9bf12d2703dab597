// What ANTLR's lexers and parsers read from, in place of its own streams, which copy a whole file
// as UTF-32 and keep all of its tokens.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "antlr4-runtime.h"
#include "runtime/base/unicode.hpp"

namespace ffddm::syntax {

/// UTF-8 text as a lexer's input, so that the indices of tokens are byte offsets.
///
/// ANTLR caches a lexer's moves for ASCII alone, and is many times slower on anything else. So each
/// byte of any other character is shown as a blank if the character is white space, and as kLetter
/// if it is not. The text of a token is still the real one.
class ByteStream final : public antlr4::CharStream {
 public:
  static constexpr std::size_t kLetter = 0x7F;

  explicit ByteStream(std::string_view text) : text_(text) {}

  std::size_t LA(ssize_t ahead) override {
    std::size_t at = next_ + (ahead > 0 ? ahead - 1 : ahead);
    if (at >= text_.size()) {
      return EOF;
    }
    if (const auto byte = static_cast<unsigned char>(text_[at]); byte < 0x80) {
      return byte;
    }
    while (at > 0 && is_continuation(text_[at])) {
      --at;
    }
    return is_space(next_code_point(text_, at)) ? ' ' : kLetter;
  }

  void consume() override { ++next_; }
  ssize_t mark() override { return -1; }
  void release(ssize_t /*marker*/) override {}
  std::size_t index() override { return next_; }
  void seek(std::size_t index) override { next_ = index; }
  std::size_t size() override { return text_.size(); }
  [[nodiscard]] std::string getSourceName() const override { return {}; }
  [[nodiscard]] std::string toString() const override { return std::string(text_); }
  std::string getText(const antlr4::misc::Interval& interval) override {
    return std::string(text_.substr(interval.a, interval.length()));
  }

 private:
  std::string_view text_;
  std::size_t next_ = 0;
};

/// A token of the bytes from `start` up to `end`.
inline std::unique_ptr<antlr4::Token> make_token(std::size_t type, std::size_t start,
                                                 std::size_t end) {
  auto token = std::make_unique<antlr4::CommonToken>(type);
  token->setStartIndex(start);
  token->setStopIndex(end - 1);
  return token;
}

/// The tokens of one part of a file, as a parser's input. The last of them must be EOF.
class TokenList final : public antlr4::TokenStream {
 public:
  using Token = antlr4::Token;

  explicit TokenList(antlr4::TokenSource& source) : source_(source) {}

  void clear() {
    tokens_.clear();
    next_ = 0;
  }
  void add(std::unique_ptr<Token> token) {
    static_cast<antlr4::WritableToken&>(*token).setTokenIndex(tokens_.size());
    tokens_.push_back(std::move(token));
  }

  Token* LT(ssize_t ahead) override {
    if (ahead < 0 && next_ < static_cast<std::size_t>(-ahead)) {
      return nullptr;
    }
    return get(next_ + (ahead > 0 ? ahead - 1 : ahead));
  }
  std::size_t LA(ssize_t ahead) override { return LT(ahead)->getType(); }
  [[nodiscard]] Token* get(std::size_t index) const override {
    return tokens_[std::min(index, tokens_.size() - 1)].get();
  }

  void consume() override { ++next_; }
  ssize_t mark() override { return -1; }
  void release(ssize_t /*marker*/) override {}
  std::size_t index() override { return next_; }
  void seek(std::size_t index) override { next_ = index; }
  std::size_t size() override { return tokens_.size(); }
  [[nodiscard]] antlr4::TokenSource* getTokenSource() const override { return &source_; }

  // Only ANTLR's own messages, which are never shown, would use these.
  [[nodiscard]] std::string getSourceName() const override { return {}; }
  std::string getText() override { return {}; }
  std::string getText(const antlr4::misc::Interval& /*interval*/) override { return {}; }
  std::string getText(antlr4::RuleContext* /*context*/) override { return {}; }
  std::string getText(Token* /*start*/, Token* /*stop*/) override { return {}; }

 private:
  antlr4::TokenSource& source_;
  std::vector<std::unique_ptr<Token>> tokens_;
  std::size_t next_ = 0;
};

/// Where a parser could not go on. The contexts last until the parser is reset.
struct SyntaxFault {
  antlr4::Token* token;
  antlr4::ParserRuleContext* context;
  /// The type of the only token that would have done, or 0.
  std::size_t expected;
};

/// Throws SyntaxFault at the first error, so that the reader can word it and choose where to go on.
class StopAtFirstFault final : public antlr4::DefaultErrorStrategy {
 public:
  antlr4::Token* recoverInline(antlr4::Parser* parser) override {
    const auto expected = parser->getExpectedTokens();
    throw SyntaxFault{
        parser->getCurrentToken(), parser->getContext(),
        expected.size() == 1 ? static_cast<std::size_t>(expected.getMinElement()) : 0};
  }
  void reportError(antlr4::Parser* parser, const antlr4::RecognitionException& error) override {
    throw SyntaxFault{error.getOffendingToken(), parser->getContext(), 0};
  }
  void sync(antlr4::Parser* /*parser*/) override {}
  void reportMatch(antlr4::Parser* /*parser*/) override {}
};

/// For a grammar whose choices a few tokens settle, and whose reader uses only labels.
inline void stop_at_first_fault(antlr4::Parser& parser) {
  parser.removeErrorListeners();
  parser.setErrorHandler(std::make_shared<StopAtFirstFault>());
  parser.setBuildParseTree(false);
  parser.getInterpreter<antlr4::atn::ParserATNSimulator>()->setPredictionMode(
      antlr4::atn::PredictionMode::SLL);
}

}  // namespace ffddm::syntax
