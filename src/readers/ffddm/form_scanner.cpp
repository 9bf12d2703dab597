#include "src/readers/ffddm/form_scanner.hpp"

#include <utility>

#include "src/readers/antlr/turns.hpp"
#include "src/syntax/tree.hpp"

namespace ffddm::syntax {
namespace {

/// A form in which this many others seem to begin is taken to be unclosed, to bound its memory.
constexpr std::size_t kMaxInnerForms = 1000;

}  // namespace

FormScanner::FormScanner(std::string_view text)
    : text_(text), bytes_(text), lexer_(&bytes_), tokens_(lexer_) {}

bool FormScanner::scan() {
  tokens_.clear();
  open_.clear();
  if (peek().getType() == Token::EOF) {
    return false;
  }
  std::size_t inner_forms = 0;
  while (take_into_form() && peek().getType() != Token::EOF) {
    if (is_at_form() && (is_wary_ || ++inner_forms > kMaxInnerForms)) {
      break;
    }
    settle_arrow();
  }
  const std::size_t end = tokens_.get(tokens_.size() - 1)->getStopIndex() + 1;
  tokens_.add(make_token(Token::EOF, end, end));
  return true;
}

// False if the form ends with this token.
bool FormScanner::take_into_form() {
  const Token& token = peek();
  const std::size_t type = token.getType();
  tokens_.add(take());
  if (open_.empty() && type != Lexer::OPEN) {
    return false;
  }
  if (closer_of(type) != 0) {
    open_.push_back(&token);
  } else if (is_closer(type)) {
    if (type != closer_of(open_.back()->getType())) {
      return false;
    }
    open_.pop_back();
  }
  return !open_.empty() && !is_too_deep();
}

// `-` belongs to names and `>` does not, so only the brackets tell `<x ->` from `(s-> np)`.
void FormScanner::settle_arrow() {
  const Token& token = peek();
  const std::size_t start = token.getStartIndex();
  const std::size_t end = token.getStopIndex() + 1;
  if (open_.back()->getType() == Lexer::OPEN_PATH) {
    if (token.getType() == Lexer::ARROW) {
      ahead_.front() = make_token(Lexer::CLOSE_PATH, start + 1, end);
      ahead_.push_front(make_token(Lexer::NAME, start, start + 1));
    }
  } else if (token.getType() == Lexer::NAME && text_.substr(end - 1, 2) == "->") {
    peek(1);
    ahead_[0] = make_token(Lexer::NAME, start, end - 1);
    ahead_[1] = make_token(Lexer::ARROW, end - 1, end + 1);
  }
}

bool FormScanner::is_too_deep() const { return open_.size() > kMaxDepth; }

const Token& FormScanner::peek(std::size_t ahead) {
  while (ahead_.size() <= ahead) {
    std::unique_ptr<Token> token = in_turn([&] { return lexer_.nextToken(); });
    if (token->getType() == Lexer::OPEN_COMMENT) {
      last_comment_ = token->getStartIndex();
      continue;
    }
    if (lexer_.mode != Lexer::DEFAULT_MODE) {
      unclosed_comment_ = last_comment_;
    }
    ahead_.push_back(std::move(token));
  }
  return *ahead_[ahead];
}

std::unique_ptr<Token> FormScanner::take() {
  std::unique_ptr<Token> token = std::move(ahead_.front());
  ahead_.pop_front();
  return token;
}

bool FormScanner::begins_line(const Token& token) const {
  return token.getStartIndex() == 0 || text_[token.getStartIndex() - 1] == '\n';
}

bool FormScanner::is_at_form() {
  if (peek().getType() != Lexer::OPEN) {
    return false;
  }
  const std::size_t keyword = peek(1).getType();
  // `include` is a likely enough name for a macro.
  return (keyword >= Lexer::DEFTYPE && keyword <= Lexer::DEFSTART) ||
         (keyword == Lexer::INCLUDE && begins_line(peek()));
}

void FormScanner::turn_wary() {
  is_wary_ = true;
  seek(tokens_.get(0)->getStartIndex());
}

void FormScanner::seek(std::size_t offset) {
  ahead_.clear();
  unclosed_comment_.reset();
  lexer_.reset();
  bytes_.seek(offset);
}

void FormScanner::skip_to_form(const std::function<void(const Token&)>& on_skipped) {
  const auto is_at_misspelt_form = [&] {
    return peek().getType() == Lexer::OPEN && begins_line(peek()) &&
           text(peek(1)).starts_with("def");
  };
  while (peek().getType() != Token::EOF && !is_at_form() && !is_at_misspelt_form()) {
    on_skipped(*take());
  }
}

}  // namespace ffddm::syntax
