#include "runtime/lcgr/formats/prolog_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "runtime/base/unicode.hpp"

namespace ffddm {
namespace {

using TokenKind = PrologToken::Kind;

bool starts_term(const PrologToken& token) {
  if (token.kind == TokenKind::punctuation) {
    return token.is('(') || token.is('[') || token.is('{');
  }
  return token.kind != TokenKind::full_stop && token.kind != TokenKind::end_of_text;
}

// `a/b/c/...` grows deep without any recursion in the reader.
void add_argument(PrologTerm& term, PrologTerm argument) {
  if (argument.height >= kMaxReadDepth) {
    throw Misread::too_deep(argument.offset);
  }
  term.height = std::max(term.height, argument.height + 1);
  term.arguments.push_back(std::move(argument));
}

bool starts_alphanumeric(std::string_view name) {
  std::size_t at = 0;
  return is_alphanumeric(next_code_point(name, at));
}

/// For a symbol that follows a whole term.
std::string describe_stray(std::string_view symbol) {
  if (symbol == ".") {
    return "a full stop has white space after it, and numbers have no fractions";
  }
  return fmt::format(find_infix_operator(symbol) != nullptr
                         ? fmt::runtime("this '{}' needs parentheses round it and its operands")
                         : fmt::runtime("'{}' is not among the operators"),
                     symbol);
}

}  // namespace

const InfixOperator* PrologReader::infix_operator() const {
  return token_.kind == TokenKind::name || token_.is(',') ? find_infix_operator(token_.text)
                                                          : nullptr;
}

// `{b/+, c/-}` has the values + and -, though Prolog would take `/+` for one name.
void PrologReader::split_slash() {
  if (token_.kind == TokenKind::name && token_.text.starts_with('/') &&
      infix_operator() == nullptr) {
    token_.text = "/";
    lexer_.resume_at(token_.offset + 1);
  }
}

std::optional<PrologTerm> PrologReader::next() {
  token_ = lexer_.next();
  if (token_.kind == TokenKind::end_of_text) {
    return std::nullopt;
  }
  PrologTerm term = read_term(kClausePriority, 0);
  if (token_.kind != TokenKind::full_stop &&
      (needs_last_stop_ || token_.kind != TokenKind::end_of_text)) {
    refuse("a full stop");
  }
  return term;
}

void PrologReader::skip_clause(Offset from) {
  if (token_.kind != TokenKind::full_stop || token_.offset < from) {
    lexer_.resume_at(std::min(text_.find(".\n", from), text_.size() - 1) + 1);
  }
}

PrologTerm PrologReader::read_term(int priority, std::size_t depth) {
  using enum InfixOperator::Grouping;
  if (depth > kMaxReadDepth) {
    throw Misread::too_deep(token_.offset);
  }
  const bool may_be_prefixed = token_.kind == TokenKind::name && !token_.opens_arguments;
  PrologTerm term = read_operand(priority, depth);
  split_slash();
  int left_priority = may_be_prefixed && term.kind == PrologTerm::Kind::compound
                          ? find_prefix_operator(term.text)->priority
                          : 0;
  for (const InfixOperator* op = infix_operator(); op != nullptr; op = infix_operator()) {
    if (op->priority > priority || left_priority >= op->priority) {
      break;
    }
    PrologTerm whole{op->grouping == chain ? PrologTerm::Kind::chain : PrologTerm::Kind::compound,
                     term.offset, std::string(op->name)};
    add_argument(whole, std::exchange(term, {}));
    do {
      token_ = lexer_.next();
      add_argument(whole, read_term(op->priority - (op->grouping == right ? 0 : 1), depth + 1));
    } while (op->grouping == chain && infix_operator() == op);
    term = std::move(whole);
    left_priority = op->priority - (op->grouping == left ? 1 : 0);
  }
  return term;
}

PrologTerm PrologReader::read_operand(int priority, std::size_t depth) {
  if (!starts_term(token_)) {
    refuse("a term");
  }
  if (token_.opens_record) {
    return read_tagged(depth);
  }
  if (token_.kind == TokenKind::variable || token_.kind == TokenKind::integer) {
    return take(token_.kind == TokenKind::variable ? PrologTerm::Kind::variable
                                                   : PrologTerm::Kind::integer);
  }
  if (token_.is('[')) {
    return read_list(depth);
  }
  if (token_.is('{')) {
    return read_braces(depth);
  }
  if (accept('(')) {
    PrologTerm inner = read_term(kClausePriority, depth + 1);
    expect(')', "')'");
    inner.is_bracketed = true;
    return inner;
  }
  return read_named(priority, depth);
}

PrologTerm PrologReader::read_named(int priority, std::size_t depth) {
  const bool has_arguments = token_.opens_arguments;
  const PrefixOperator* prefix =
      token_.kind == TokenKind::name ? find_prefix_operator(token_.text) : nullptr;
  PrologTerm term = take(PrologTerm::Kind::atom);
  if (has_arguments) {
    term.kind = PrologTerm::Kind::compound;
    accept('(');
    read_arguments(term, depth);
    expect(')', "',' or ')'");
  } else if (prefix != nullptr && term.text == "-" && token_.kind == TokenKind::integer &&
             token_.offset == term.offset + 1) {
    term.kind = PrologTerm::Kind::integer;
    term.text += take(PrologTerm::Kind::integer).text;
  } else if (prefix != nullptr && prefix->priority <= priority && starts_term(token_) &&
             (infix_operator() == nullptr || token_.text == "-" || token_.opens_arguments)) {
    term.kind = PrologTerm::Kind::compound;
    add_argument(term, read_term(prefix->operand_priority, depth + 1));
  }
  return term;
}

PrologTerm PrologReader::read_tagged(std::size_t depth) {
  PrologTerm term{PrologTerm::Kind::tagged, token_.offset};
  add_argument(term, take(token_.kind == TokenKind::variable ? PrologTerm::Kind::variable
                                                             : PrologTerm::Kind::atom));
  add_argument(term, read_braces(depth));
  return term;
}

PrologTerm PrologReader::read_list(std::size_t depth) {
  PrologTerm list = take(PrologTerm::Kind::list);
  if (accept(']')) {
    return list;
  }
  read_arguments(list, depth);
  if (accept('|')) {
    list.kind = PrologTerm::Kind::open_list;
    add_argument(list, read_term(kArgumentPriority, depth + 1));
  }
  expect(']', list.kind == PrologTerm::Kind::list ? "',', '|' or ']'" : "']'");
  return list;
}

PrologTerm PrologReader::read_braces(std::size_t depth) {
  PrologTerm term = take(PrologTerm::Kind::record);
  if (!accept('}')) {
    read_arguments(term, depth);
    expect('}', "',' or '}'");
  }
  return term;
}

void PrologReader::read_arguments(PrologTerm& into, std::size_t depth) {
  do {
    add_argument(into, read_term(kArgumentPriority, depth + 1));
  } while (accept(','));
}

PrologTerm PrologReader::take(PrologTerm::Kind kind) {
  PrologTerm term{kind, token_.offset, std::move(token_.text)};
  token_ = lexer_.next();
  return term;
}

bool PrologReader::accept(char punctuation) {
  if (!token_.is(punctuation)) {
    return false;
  }
  token_ = lexer_.next();
  return true;
}

void PrologReader::expect(char punctuation, std::string_view expected) {
  if (!accept(punctuation)) {
    refuse(expected);
  }
}

void PrologReader::refuse(std::string_view expected) const {
  if (token_.kind == TokenKind::name && !starts_alphanumeric(token_.text) && expected != "a term") {
    throw Misread(token_.offset, describe_stray(token_.text));
  }
  const bool at_end = token_.kind == TokenKind::end_of_text;
  throw Misread(token_.offset,
                fmt::format("expected {}{}", expected, at_end ? ", but the text ends here" : ""));
}

}  // namespace ffddm
