#include "src/readers/constraints/statements.hpp"

#include <utility>
#include <vector>

namespace ffddm::constraints {
namespace {

bool is_connective(std::size_t type) { return type >= Lexer::AND && type <= Lexer::IMPLIES; }

bool is_closer(std::size_t type) { return type == Lexer::CLOSE || type == Lexer::CLOSE_SET; }

/// After one of these, even `and` is a name.
bool is_before_value(std::size_t type) {
  return (type >= Lexer::DOT && type <= Lexer::AT_LEAST) || type == Lexer::IN || type == Lexer::BE;
}

}  // namespace

Statements::Statements(std::string_view text)
    : text_(text), bytes_(text), lexer_(&bytes_), tokens_(lexer_), next_(lexer_.nextToken()) {}

bool Statements::scan() {
  tokens_.clear();
  if (next_->getType() == Token::EOF) {
    return false;
  }
  do {
    tokens_.add(std::exchange(next_, lexer_.nextToken()));
  } while (next_->getType() != Token::EOF && goes_on());
  const std::size_t end = tokens_.get(tokens_.size() - 1)->getStopIndex() + 1;
  tokens_.add(syntax::make_token(Token::EOF, end, end));
  mark_preference();
  return true;
}

// `prefer` is a name like any other wherever it could be one.
void Statements::mark_preference() {
  const std::size_t place = tokens_.get(1)->getType() == Lexer::COLON ? 2 : 0;
  if (place + 2 >= tokens_.size() || text(*tokens_.get(place)) != "prefer") {
    return;
  }
  const std::size_t next = tokens_.get(place + 1)->getType();
  const bool begins_formula = next == Lexer::NOT ? tokens_.get(place + 2)->getType() != Lexer::IN
                                                 : next == Lexer::NAME || next == Lexer::STRING ||
                                                       next == Lexer::OPEN || next == Lexer::FOR ||
                                                       next == Lexer::WORD || next == Lexer::SPAN;
  if (begins_formula) {
    static_cast<antlr4::CommonToken*>(tokens_.get(place))->setType(Lexer::PREFER);
  }
}

bool Statements::goes_on() {
  const std::size_t size = tokens_.size();
  const Token& last = *tokens_.get(size - 1);
  const Token& first = *tokens_.get(0);
  if (next_->getLine() == last.getLine()) {
    return true;
  }
  if (first.getType() == Lexer::SENTENCE) {
    return false;  // The constraints under a heading may be indented.
  }
  if (is_connective(next_->getType()) || is_closer(next_->getType()) ||
      indent_of(*next_) > indent_of(first)) {
    return true;
  }
  const std::size_t type = last.getType();
  if (is_connective(type) || type == Lexer::NOT) {
    return size == 1 || !is_before_value(tokens_.get(size - 2)->getType());
  }
  return type <= Lexer::COMMA && !is_closer(type);
}

std::size_t Statements::indent_of(const Token& token) const {
  const std::size_t start = token.getStartIndex();
  const std::size_t line = start == 0 ? 0 : text_.rfind('\n', start - 1) + 1;
  return count_code_points(text_.substr(line, start - line));
}

// A quantifier or an implication reaches to the end of the brackets that it is in.
const Token* Statements::too_deep() {
  std::vector<std::size_t> outer_depths;
  std::size_t depth = 0;
  for (std::size_t i = 0; i < tokens_.size(); ++i) {
    const std::size_t type = tokens_.get(i)->getType();
    const bool is_name = i > 0 && is_before_value(tokens_.get(i - 1)->getType());
    if (type == Lexer::OPEN) {
      outer_depths.push_back(depth++);
    } else if (type == Lexer::CLOSE && !outer_depths.empty()) {
      depth = outer_depths.back();
      outer_depths.pop_back();
    } else if (type == Lexer::IMPLIES || (type == Lexer::FOR && !is_name)) {
      ++depth;
    }
    if (depth > kMaxNesting) {
      return tokens_.get(i);
    }
  }
  return nullptr;
}

}  // namespace ffddm::constraints
