#include "src/readers/patr/scanner.hpp"

#include <algorithm>
#include <memory>

#include "runtime/base/unicode.hpp"
#include "src/readers/patr/grammar.hpp"

namespace ffddm::patr {
namespace {

constexpr std::string_view kReserved = "()<>[]{}=:";

bool is_keyword(std::size_t type) { return type >= Lexer::RULE && type <= Lexer::END; }
bool is_wordlike(std::size_t type) { return type >= Lexer::RULE && type <= Lexer::NAME; }
bool is_bracket(std::size_t type) {
  return type >= Lexer::OPEN_OPTION && type <= Lexer::CLOSE_CHOICE;
}
bool is_opening(std::size_t type) {
  return is_bracket(type) && (type - Lexer::OPEN_OPTION) % 2 == 0;
}

}  // namespace

bool Scanner::scan_statement() {
  begin();
  Lexeme first = without_period(lex(next_));
  if (first.type == antlr4::Token::EOF) {
    return false;
  }
  if (first.type == Lexer::COMMENT || first.type == Lexer::END) {
    first.end = first.type == Lexer::END ? text_.size() : end_of_comment(first.end);
    add(first);
    return true;
  }
  add(first);
  while (true) {
    Lexeme lexeme = lex_in_statement(next_);
    if (lexeme.type == antlr4::Token::EOF ||
        (is_keyword(lexeme.type) && begins_statement(lexeme))) {
      return true;
    }
    if (lexeme.type == Lexer::PERIOD && open_.empty()) {
      next_ = lexeme.end;
      return true;
    }
    lexeme.type = is_keyword(lexeme.type) ? std::size_t{Lexer::NAME} : lexeme.type;
    add(lexeme);
  }
}

void Scanner::scan_field(std::size_t start, std::size_t end) {
  begin();
  next_ = start;
  for (Lexeme lexeme = lex(start); lexeme.start < end; lexeme = lex(next_)) {
    const bool is_value = !lexemes_.empty() && lexemes_.back().type == Lexer::EQUALS;
    if (is_value && (!is_opening(lexeme.type) || lexeme.type == Lexer::OPEN_OPTION) &&
        lexeme.type != Lexer::REFERENCE) {
      lexeme = extend(lexeme, "");
    } else if (is_wordlike(lexeme.type) || lexeme.type == Lexer::PERIOD) {
      lexeme = extend(lexeme, kReserved);
    }
    lexeme.type = is_keyword(lexeme.type) ? std::size_t{Lexer::NAME} : lexeme.type;
    add(lexeme);
  }
}

syntax::TokenList& Scanner::tokens() {
  const auto put = [&](const Lexeme& lexeme) {
    auto token = std::make_unique<antlr4::CommonToken>(lexeme.type);
    token->setStartIndex(lexeme.start);
    token->setStopIndex(lexeme.end - 1);
    tokens_.add(std::move(token));
  };
  tokens_.clear();
  std::ranges::for_each(lexemes_, put);
  const std::size_t end = lexemes_.empty() ? next_ : lexemes_.back().end;
  put({antlr4::Token::EOF, end, end});
  return tokens_;
}

Lexeme Scanner::lex(std::size_t offset) {
  lexer_.reset();
  bytes_.seek(offset);
  const std::unique_ptr<antlr4::Token> token = lexer_.nextToken();
  if (token->getType() == antlr4::Token::EOF) {
    return {antlr4::Token::EOF, text_.size(), text_.size()};
  }
  return {token->getType(), token->getStartIndex(), token->getStopIndex() + 1};
}

Lexeme Scanner::lex_in_statement(std::size_t offset) {
  Lexeme lexeme = lex(offset);
  const std::size_t last = lexemes_.back().type;
  const bool is_logic_template = kind() == Lexer::CONSTRAINT && lexemes_.size() > 2;
  if ((has_logic_ || is_logic_template) && lexeme.type == Lexer::NAME && last != Lexer::EQUALS &&
      last != Lexer::PRIORITY_UNION && (open_.empty() || is_inside(Lexer::OPEN_OPTION)) &&
      (text_[lexeme.start] == '~' || text_[lexeme.start] == '&')) {
    return {text_[lexeme.start] == '~' ? Lexer::NOT : Lexer::AND, lexeme.start, lexeme.start + 1};
  }
  const bool is_rule = kind() == Lexer::RULE || is_logic_template;
  if (is_rule && lexemes_.size() == 1 && lexeme.type == Lexer::OPEN_CHOICE) {
    return with_title(lexeme);
  }
  if (is_rule && lexemes_.size() <= 2 && lexeme.type == Lexer::NAME &&
      text_.substr(lexeme.end - 1, 2) == "->") {
    --lexeme.end;
    return lexeme;
  }
  // Only in a rule does a slash part names. After `=`, even a period is an atom.
  const bool is_value = last == Lexer::EQUALS && (has_constraints_ || !is_rule);
  const bool is_slash = lexeme.type == Lexer::SLASH && !is_rule;
  if ((is_wordlike(lexeme.type) && !is_rule) || is_slash ||
      (lexeme.type == Lexer::PERIOD && is_value)) {
    const Lexeme whole = extend(lexeme, kReserved);
    const bool parts_choices = is_slash && whole.end == lexeme.end && is_inside(Lexer::OPEN_CHOICE);
    lexeme = parts_choices ? lexeme : whole;
  }
  return without_period(lexeme);
}

// Up to a space or one of `stops`. The result is a name, unless it is the same word as before.
Lexeme Scanner::extend(Lexeme lexeme, std::string_view stops) const {
  std::size_t end = lexeme.end;
  for (std::size_t next = end; next < text_.size(); end = next) {
    if (stops.find(text_[next]) != std::string_view::npos ||
        is_space(next_code_point(text_, next))) {
      break;
    }
  }
  const bool is_same = end == lexeme.end && is_wordlike(lexeme.type);
  return {is_same ? lexeme.type : std::size_t{Lexer::NAME}, lexeme.start, end};
}

// A period is part of a name unless a space or the end of the file follows it.
Lexeme Scanner::without_period(Lexeme lexeme) {
  std::size_t after = lexeme.end;
  if (lexeme.type != Lexer::NAME || lexeme.end - lexeme.start < 2 || text_[after - 1] != '.' ||
      !open_.empty() || (after < text_.size() && !is_space(next_code_point(text_, after)))) {
    return lexeme;
  }
  --lexeme.end;
  const std::string word = fold_case(text(lexeme.start, lexeme.end));
  if (word == "end" || word == "\\end") {
    lexeme.type = Lexer::END;
  } else if (word.size() > 1 && word.front() == '$' &&
             word.find_first_not_of("0123456789", 1) == std::string::npos) {
    lexeme.type = Lexer::REFERENCE;
  } else if (word == "be") {
    lexeme.type = Lexer::BE;
  }
  return lexeme;
}

// A title is free text. If it runs on into what looks like more of the grammar, it is unclosed.
Lexeme Scanner::with_title(Lexeme brace) const {
  std::size_t end = text_.find_first_of("}\n", brace.end);
  if (end != std::string_view::npos && text_[end] == '\n') {
    end = text_.find_first_of("{}<", end);
  }
  return end != std::string_view::npos && text_[end] == '}'
             ? Lexeme{Lexer::TITLE, brace.start, end + 1}
             : brace;
}

bool Scanner::begins_statement(const Lexeme& keyword) {
  if (!open_.empty()) {
    // Most likely a bracket is missing, and the statements after it are still worth reading.
    const std::size_t next = lex(keyword.end).type;
    return keyword.type <= Lexer::PARAMETER && begins_line(keyword) &&
           (is_wordlike(next) || next == Lexer::OPEN_CHOICE);
  }
  if (expects_name()) {
    return false;
  }
  if (keyword.type != Lexer::WORD) {
    return true;
  }
  // Word grammars have a category `Word`.
  return kind() == Lexer::LEXICON || kind() == Lexer::WORD ||
         ((kind() != Lexer::RULE || has_constraints_) && is_entry(keyword));
}

bool Scanner::is_entry(const Lexeme& word) {
  const Lexeme next = lex(word.end);
  return is_wordlike(next.type) && lex(next.end).type == Lexer::COLON;
}

bool Scanner::expects_name() const {
  const std::size_t last = lexemes_.back().type;
  if (lexemes_.size() == 1) {
    return is_keyword(last) && last != Lexer::LEXICON;
  }
  if (kind() == Lexer::RULE && !has_constraints_) {
    return last == Lexer::TITLE;
  }
  return last == Lexer::EQUALS || last == Lexer::REPLACE || last == Lexer::PRIORITY_UNION ||
         last == Lexer::LOGICAL || (last == Lexer::IS && kind() == Lexer::PARAMETER);
}

bool Scanner::begins_line(const Lexeme& lexeme) const {
  return lexeme.start == 0 || text_[lexeme.start - 1] == '\n';
}

// The rest of the line, and then all before the next keyword.
std::size_t Scanner::end_of_comment(std::size_t offset) {
  Lexeme lexeme = lex(std::min(text_.find('\n', offset), text_.size()));
  while (lexeme.type != antlr4::Token::EOF &&
         (!is_keyword(lexeme.type) || (lexeme.type == Lexer::WORD && !is_entry(lexeme)))) {
    lexeme = lex(lexeme.end);
  }
  return lexeme.start;
}

void Scanner::begin() {
  lexemes_.clear();
  open_.clear();
  has_constraints_ = has_logic_ = false;
}

void Scanner::add(Lexeme lexeme) {
  if (lexeme.type == Lexer::ARROW && is_inside(Lexer::OPEN_PATH)) {
    lexeme = {Lexer::NAME, lexeme.start, lexeme.start + 1};
  }
  if (lexeme.type == Lexer::COLON && is_inside(Lexer::OPEN_PATH)) {
    lexeme.type = Lexer::NAME;
  }
  add_missing_value(lexeme);
  lexemes_.push_back(lexeme);
  next_ = lexeme.end;
  has_constraints_ |= lexeme.type == Lexer::OPEN_PATH || lexeme.type == Lexer::COLON;
  has_logic_ |= lexeme.type == Lexer::LOGICAL;
  if (open_.size() > kMaxNesting) {
    return;
  }
  if (is_opening(lexeme.type)) {
    open_.push_back(lexeme);
  } else if (is_bracket(lexeme.type) && is_inside(lexeme.type - 1)) {
    open_.pop_back();
  }
}

// In `[a: b: c]` and in `[a:]`, the feature `a` has any value.
void Scanner::add_missing_value(const Lexeme& next) {
  if (!is_inside(Lexer::OPEN_STRUCTURE)) {
    return;
  }
  auto place = lexemes_.end();
  if (next.type == Lexer::COLON && is_wordlike(lexemes_.back().type)) {
    --place;
  } else if (next.type != Lexer::CLOSE_STRUCTURE) {
    return;
  }
  if (const Lexeme before = *(place - 1); before.type == Lexer::COLON) {
    lexemes_.insert(place, {Lexer::NOTHING, before.start, before.end});
  }
}

}  // namespace ffddm::patr
