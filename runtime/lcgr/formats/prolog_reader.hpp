// Reads Prolog terms, a clause at a time, each with its place in the text. It knows syntax only.
//
// The operators are those of clauses, comparison and arithmetic; prolog_operators.hpp lists them. A
// list, or a chain such as `a, b, c`, is one term with many arguments, so length is no depth. A
// term that is deeper than kMaxReadDepth is refused.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/lcgr/formats/prolog_lexer.hpp"
#include "runtime/lcgr/formats/prolog_operators.hpp"

namespace ffddm {

struct PrologTerm {
  enum class Kind {
    atom,
    variable,
    integer,
    compound,
    chain,      ///< two or more operands of `,` or of `;`
    list,       ///< `[]` is a list without arguments, and not the atom '[]'
    open_list,  ///< its last argument is the tail
    record,     ///< `{a, b}`
    tagged,     ///< `t{a, b}`: an atom or a variable, and a record
  };

  Kind kind = Kind::atom;
  Offset offset = 0;
  /// The name, the digits or the operator.
  std::string text;
  std::vector<PrologTerm> arguments;
  /// How many levels lie below it.
  std::size_t height = 0;
  /// It was written in parentheses.
  bool is_bracketed = false;

  /// Whether it is this atom (arity 0) or such a compound.
  [[nodiscard]] bool is(std::string_view name, std::size_t arity) const {
    return is_callable() && text == name && arguments.size() == arity;
  }
  [[nodiscard]] bool is_callable() const { return kind == Kind::atom || kind == Kind::compound; }
  [[nodiscard]] bool is_conjunction() const { return kind == Kind::chain && text == ","; }
  [[nodiscard]] bool is_disjunction() const { return kind == Kind::chain && text == ";"; }
};

class PrologReader {
 public:
  /// The text is valid UTF-8, and outlives the reader.
  explicit PrologReader(std::string_view text, bool needs_last_stop = true)
      : text_(text), lexer_(text), needs_last_stop_(needs_last_stop) {}

  /// The term up to the next full stop, or nothing at the end of the text. Throws Misread.
  std::optional<PrologTerm> next();
  /// After a fault at `from`: goes on with the next clause that starts a line.
  void skip_clause(Offset from);

 private:
  [[nodiscard]] const InfixOperator* infix_operator() const;
  void split_slash();
  PrologTerm read_term(int priority, std::size_t depth);
  PrologTerm read_operand(int priority, std::size_t depth);
  PrologTerm read_named(int priority, std::size_t depth);
  PrologTerm read_tagged(std::size_t depth);
  PrologTerm read_list(std::size_t depth);
  PrologTerm read_braces(std::size_t depth);
  void read_arguments(PrologTerm& into, std::size_t depth);

  PrologTerm take(PrologTerm::Kind kind);
  bool accept(char punctuation);
  void expect(char punctuation, std::string_view expected);
  [[noreturn]] void refuse(std::string_view expected) const;

  std::string_view text_;
  PrologLexer lexer_;
  bool needs_last_stop_;
  PrologToken token_;
};

}  // namespace ffddm
