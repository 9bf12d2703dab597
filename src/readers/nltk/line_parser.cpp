#include "src/readers/nltk/line_parser.hpp"

#include <fmt/format.h>

#include <array>

#include "src/readers/antlr/expectations.hpp"

namespace ffddm::nltk {
namespace {

using syntax::kOther;
using syntax::quote;

/// Of brackets and slashes together. The parser recurses into both.
constexpr std::size_t kMaxDepth = 100;

bool is_opener(std::size_t type) {
  return type == Lexer::OPEN || type == Lexer::OPEN_TUPLE || type == Lexer::OPEN_SET;
}

bool is_closer(std::size_t type) {
  return type == Lexer::CLOSE || type == Lexer::CLOSE_TUPLE || type == Lexer::CLOSE_SET ||
         type == Lexer::EMPTY_TUPLE || type == Lexer::EMPTY_SET;
}

constexpr auto kExpected = std::to_array<syntax::Expectation>({
    {Parser::RuleLine, Lexer::ARROW, "'->'"},
    {Parser::RuleLine, kOther, "a category, a word in quotes or '|'"},
    {Parser::RuleCategory, kOther, "a category"},
    {Parser::RuleItems, kOther, "',' or ']' after a feature such as NUM=sg or +AUX"},
    {Parser::RuleItem, kOther, "a value"},
    {Parser::RuleValue, Lexer::CLOSE_TUPLE, "',', '+' or ')'"},
    {Parser::RuleValue, Lexer::CLOSE_SET, "',', '+' or '}'"},
    {Parser::RuleValue, kOther, "a value"},
    {Parser::RuleSequence, kOther, "a value, ',', '+' or a closing bracket"},
});

std::string_view wanted_at(const syntax::SyntaxFault& fault) {
  if (fault.token->getTokenIndex() == 0) {
    return "a category or %start";
  }
  return fault.context->start->getType() == Lexer::DIRECTIVE ? "the end of the line"
                                                             : expectation(fault, kExpected);
}

}  // namespace

LineParser::LineParser(Style style)
    : style_(style), bytes_(""), lexer_(&bytes_), tokens_(lexer_), parser_(&tokens_) {
  syntax::stop_at_first_fault(parser_);
}

const Parser::LineContext& LineParser::parse(std::string_view line) {
  line_ = line;
  scan();
  if (const Token* first = tokens_.get(0);
      first->getType() == Lexer::DIRECTIVE && trim(text(first).substr(1)) != "start") {
    throw Fault{0, fmt::format("unknown directive {}; the only one is %start", quote(text(first)))};
  }
  parser_.reset();  // Frees the contexts of the last line.
  try {
    return *parser_.line();
  } catch (const syntax::SyntaxFault& fault) {
    throw explain(fault);
  }
}

std::string_view LineParser::text(const Token* token) const {
  return line_.substr(token->getStartIndex(), token->getStopIndex() + 1 - token->getStartIndex());
}

void LineParser::scan() {
  bytes_ = syntax::ByteStream(line_);
  lexer_.reset();
  if (style_ == Style::plain) {
    lexer_.setMode(Lexer::Plain);
  }
  tokens_.clear();
  open_.clear();
  std::size_t slashes = 0;
  for (std::size_t last = 0; last != Token::EOF;) {
    tokens_.add(lexer_.nextToken());
    const Token& token = *tokens_.get(tokens_.size() - 1);
    const std::size_t type = token.getType();
    if (type == Lexer::SLASH) {
      ++slashes;
    } else if (open_.empty() && last != Lexer::SLASH) {
      slashes = 0;
    }
    if (is_opener(type)) {
      open_.push_back(&token);
    } else if (is_closer(type)) {
      open_.pop_back();
    }
    if (open_.size() + slashes > kMaxDepth) {
      throw Fault{token.getStartIndex(),
                  fmt::format("brackets and slashes are nested more than {} deep", kMaxDepth)};
    }
    check_letters(token);
    last = type;
  }
}

// Otherwise a word in curly quotes would be taken for a category.
void LineParser::check_letters(const Token& token) const {
  const std::size_t type = token.getType();
  if (type != Lexer::CATEGORY && type != Lexer::OPEN && type != Lexer::SYMBOL &&
      type != Lexer::VARIABLE) {
    return;
  }
  const std::string_view name = text(&token);
  for (std::size_t start = 0, end = 0; start < name.size(); start = end) {
    if (const char32_t code = next_code_point(name, end);
        code >= 0x80 && !is_alphanumeric(code) && !is_space(code)) {
      throw Fault{
          token.getStartIndex() + start,
          fmt::format("{} cannot be part of a name; {}", quote(name.substr(start, end - start)),
                      code == U'→' ? "an arrow is written ->"
                                   : "words and strings go in straight quotes, ' or \"")};
    }
  }
}

Fault LineParser::explain(const syntax::SyntaxFault& fault) const {
  const Token& token = *fault.token;
  const std::size_t offset = std::min(token.getStartIndex(), line_.size());
  if (const std::size_t arrow = line_.find("->");
      fault.expected == Lexer::ARROW && arrow < offset) {
    return {arrow, "put a space before '->', or it is read as part of the category's name"};
  }
  if (token.getType() == Lexer::STRAY) {
    if (std::string message = explain_stray(token); !message.empty()) {
      return {offset, std::move(message)};
    }
  }
  if (token.getType() != Token::EOF) {
    return {offset,
            fmt::format("expected {}, but found {}", wanted_at(fault), quote(text(&token)))};
  }
  if (!open_.empty()) {
    return {open_.back()->getStopIndex(),
            "this bracket is not closed on its line; end a line with \\ to continue it"};
  }
  return {offset, fmt::format("expected {}, but the line ends here", wanted_at(fault))};
}

std::string LineParser::explain_stray(const Token& token) const {
  const std::string_view rest = line_.substr(token.getStartIndex());
  switch (rest.front()) {
    case '\'':
    case '"':
      return "this quote is never closed";
    case '#':
      return "a comment needs a line of its own";
    case '[':
      if (const std::size_t end = rest.find_first_not_of("0123456789.", 1);
          end > 1 && end < rest.size() && rest[end] == ']') {
        return "NLTK has no probabilities in a grammar with features; import it, and add :weight";
      }
      if (style_ == Style::plain && rest.find_first_of("0123456789.,+-") == 1) {
        return "expected a probability: a number from 0 to 1, written as in [0.25]";
      }
      return "features come directly after a category's name, as in NP[NUM=sg]";
    default:
      return rest.front() == '<' && style_ == Style::features
                 ? "this logic expression is never closed by '>'"
                 : "";
  }
}

}  // namespace ffddm::nltk
