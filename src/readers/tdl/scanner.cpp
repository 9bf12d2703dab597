#include "src/readers/tdl/scanner.hpp"

#include <array>
#include <utility>

#include "src/readers/antlr/turns.hpp"
#include "src/readers/tdl/blanks.hpp"
#include "src/syntax/tree.hpp"

namespace ffddm::tdl {
namespace {

std::size_t keyword_type(std::string_view word, std::size_t otherwise) {
  constexpr std::array<std::pair<std::string_view, std::size_t>, 4> kKeywords = {
      {{"begin", Lexer::BEGIN},
       {"end", Lexer::END},
       {"include", Lexer::INCLUDE},
       {"status", Lexer::STATUS}}};
  for (const auto& [keyword, type] : kKeywords) {
    if (keyword == word) {
      return type;
    }
  }
  return otherwise;
}

/// Names and single marks are most of a grammar's tokens, and need no lexer. Null for any other.
std::unique_ptr<Token> plain_token(std::string_view text, std::size_t start) {
  constexpr std::string_view kMarks = "[]>&,.";
  constexpr std::array<std::size_t, kMarks.size()> kTypes = {
      Lexer::OPEN_STRUCTURE, Lexer::CLOSE_STRUCTURE,
      Lexer::CLOSE_LIST,     Lexer::AND,
      Lexer::COMMA,          Lexer::DOT};
  if (const std::size_t mark = kMarks.find(text[start]); mark != std::string_view::npos) {
    return text.substr(start, 3) == "..." ? nullptr
                                          : syntax::make_token(kTypes[mark], start, start + 1);
  }
  const std::size_t end = text[start] == '#' ? start : end_of_name(text, start);
  return end > start ? syntax::make_token(Lexer::NAME, start, end) : nullptr;
}

}  // namespace

Scanner::Scanner(const syntax::Source& source, syntax::Report& report)
    : source_(source),
      report_(report),
      text_(source.file.text()),
      bytes_(text_),
      lexer_(&bytes_),
      tokens_(lexer_) {
  lexer_.removeErrorListeners();
}

std::unique_ptr<Token> Scanner::read_token() {
  while (true) {
    const std::size_t start = skip_blanks(source_, bytes_.index(), report_);
    bytes_.seek(start);
    if (start == text_.size()) {
      return syntax::make_token(Token::EOF, start, start);
    }
    if (std::unique_ptr<Token> plain = plain_token(text_, start)) {
      bytes_.seek(plain->getStopIndex() + 1);
      return plain;
    }
    std::unique_ptr<Token> token = syntax::in_turn([&] { return lexer_.nextToken(); });
    if (token->getType() == Lexer::KEYWORD) {
      const std::string word = fold_case(text(*token).substr(1));
      static_cast<antlr4::WritableToken&>(*token).setType(keyword_type(word, Lexer::KEYWORD));
    }
    if (token->getType() != Lexer::DOCSTRING) {
      return token;
    }
    const std::size_t end = skip_past(R"(""")", text_, bytes_.index());
    if (end == std::string_view::npos) {
      report_.error(source_.at(start), R"(this docstring is never closed: """ is missing)");
    }
    bytes_.seek(std::min(end, text_.size()));
  }
}

const Token& Scanner::peek(std::size_t ahead) {
  while (ahead_.size() <= ahead) {
    ahead_.push_back(read_token());
  }
  return *ahead_[ahead];
}

bool Scanner::is_at_statement() {
  const std::size_t type = peek().getType();
  if (type == Lexer::NAME) {
    return peek(1).getType() == Lexer::DEFINE || peek(1).getType() == Lexer::ADD;
  }
  return type == Lexer::BEGIN || type == Lexer::END || type == Lexer::INCLUDE ||
         type == Lexer::LETTERS || type == Token::EOF;
}

// In `a := b, status: sort.` the status means nothing any more.
void Scanner::skip_old_status() {
  if (open_.empty() && peek().getType() == Lexer::COMMA && fold_case(text(peek(1))) == "status" &&
      peek(2).getType() == Lexer::COLON && peek(3).getType() == Lexer::NAME) {
    ahead_.erase(ahead_.begin(), ahead_.begin() + 4);
  }
}

void Scanner::note_bracket(const Token& token) {
  const std::size_t type = token.getType();
  if (type == Lexer::OPEN_STRUCTURE || type == Lexer::OPEN_LIST || type == Lexer::OPEN_DIFF_LIST) {
    open_.push_back(&token);
    too_deep_ = too_deep_ == nullptr && open_.size() > syntax::kMaxDepth ? &token : too_deep_;
  } else if (!open_.empty() && type == open_.back()->getType() + 1) {
    open_.pop_back();
  }
}

bool Scanner::scan() {
  tokens_.clear();
  open_.clear();
  too_deep_ = nullptr;
  if (peek().getType() == Token::EOF) {
    return false;
  }
  // The oldest grammars have no colon before a statement's keyword.
  if (peek().getType() == Lexer::NAME && !is_at_statement()) {
    static_cast<antlr4::WritableToken&>(*ahead_.front())
        .setType(keyword_type(fold_case(text(peek())), Lexer::NAME));
  }
  std::size_t end = 0;
  for (bool is_whole = false; !is_whole;) {
    const Token& token = peek();
    note_bracket(token);
    end = token.getStopIndex() + 1;
    tokens_.add(std::move(ahead_.front()));
    ahead_.pop_front();
    is_whole =
        token.getType() == Lexer::LETTERS || (token.getType() == Lexer::DOT && open_.empty());
    if (!is_whole) {
      skip_old_status();
      is_whole = is_at_statement();
    }
  }
  tokens_.add(syntax::make_token(Token::EOF, end, end));
  return true;
}

}  // namespace ffddm::tdl
