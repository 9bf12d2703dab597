#include "src/console/term_text.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "runtime/base/unicode.hpp"
#include "runtime/lcgr/formats/prolog_lexer.hpp"
#include "runtime/lcgr/formats/quoting.hpp"
#include "src/console/clause.hpp"

namespace ffddm::query {
namespace {

bool needs_quotes(std::string_view name) {
  if (is_integer_name(name) || is_plain_prolog_name(name)) {
    return false;
  }
  try {
    const PrologToken token = PrologLexer(name).next();
    return token.kind != PrologToken::Kind::name || token.text != name || compose(name) != name;
  } catch (const Misread&) {
    return true;
  }
}

bool is_operator(std::string_view name) {
  return find_infix_operator(name) != nullptr || find_prefix_operator(name) != nullptr;
}

bool is_sign_or_integer(const PrologTerm& term) {
  return term.arguments.empty() &&
         (term.is("+", 0) || term.is("-", 0) || is_integer_name(term.text));
}

class Writer {
 public:
  explicit Writer(Spelling spelling) : spelling_(spelling) {}

  std::string text(const PrologTerm& term) && {
    write(term, kClausePriority);
    return std::move(out_);
  }

 private:
  void write(const PrologTerm& term, int priority) {
    switch (term.kind) {
      case Kind::variable:
      case Kind::integer:
        out_ += term.text;
        return;
      case Kind::atom:
        return write_name(term.text);
      case Kind::list:
      case Kind::open_list:
        return write_list(term);
      case Kind::record:
        return write_record(term);
      case Kind::tagged:
        write_tag(term.arguments[0]);
        return write_record(term.arguments[1]);
      default:
        return write_compound(term, priority);
    }
  }

  void write_name(std::string_view name, bool always_quoted = false) {
    if (spelling_ != Spelling::plain && (always_quoted || needs_quotes(name))) {
      append_quoted(out_, name, Quoting::prolog);
    } else {
      out_ += name;
    }
  }

  void write_tag(const PrologTerm& tag) {
    if (tag.kind == Kind::variable) {
      out_ += tag.text;
    } else {
      write_name(tag.text, !is_plain_prolog_name(tag.text) && is_ascii(tag.text));
    }
  }

  template <typename Write>
  void write_each(std::span<const PrologTerm> terms, Write write_one) {
    for (const PrologTerm& term : terms) {
      out_ += &term == terms.data() ? "" : spelling_ == Spelling::readable ? ", " : ",";
      write_one(term);
    }
  }

  void write_arguments(std::span<const PrologTerm> terms) {
    write_each(terms, [&](const PrologTerm& term) { write(term, kArgumentPriority); });
  }

  void write_list(const PrologTerm& list) {
    const bool is_open = list.kind == Kind::open_list;
    out_ += '[';
    write_arguments(std::span(list.arguments).first(list.arguments.size() - (is_open ? 1 : 0)));
    if (is_open) {
      out_ += '|';
      write(list.arguments.back(), kArgumentPriority);
    }
    out_ += ']';
  }

  void write_record(const PrologTerm& record) {
    out_ += '{';
    write_each(record.arguments, [&](const PrologTerm& pair) {
      if (!pair.is("/", 2)) {
        return write(pair, kArgumentPriority);
      }
      const PrologTerm& label = pair.arguments[0];
      const PrologTerm& value = pair.arguments[1];
      is_plain_prolog_name(label.text) ? write(label, 0) : write_operand(label, 0, false);
      out_ += '/';
      is_sign_or_integer(value)
          ? write(value, 0)
          : write_operand(value, find_infix_operator("/")->priority - 1, true);
    });
    out_ += '}';
  }

  /// Beside an operator that has no spaces round it, a symbol would run into that operator.
  void write_operand(const PrologTerm& term, int priority, bool is_tight) {
    const std::size_t start = out_.size();
    write(term, priority);
    const bool is_bare_sign = term.kind == Kind::atom && !needs_quotes(term.text) &&
                              (is_operator(term.text) || is_prolog_symbol(term.text.back()));
    if (spelling_ != Spelling::plain &&
        (is_bare_sign || (is_tight && is_prolog_symbol(out_[start])))) {
      out_.insert(start, 1, '(');
      out_ += ')';
    }
  }

  void write_compound(const PrologTerm& term, int priority) {
    const InfixOperator* infix = find_infix_operator(term.text);
    if (infix != nullptr && (term.kind == Kind::chain || term.arguments.size() == 2)) {
      const bool in_brackets =
          infix->priority > priority || (term.is_bracketed && infix->priority > kArgumentPriority);
      out_ += in_brackets ? "(" : "";
      write_infix(term, *infix);
      out_ += in_brackets ? ")" : "";
      return;
    }
    const PrefixOperator* prefix = find_prefix_operator(term.text);
    if (term.is("\\+", 1) && prefix->priority <= priority) {
      out_ += "\\+ ";
      write_operand(term.arguments[0], prefix->operand_priority, false);
      return;
    }
    write_name(term.text, is_integer_name(term.text));
    out_ += '(';
    write_arguments(term.arguments);
    out_ += ')';
  }

  void write_infix(const PrologTerm& term, const InfixOperator& infix) {
    using enum InfixOperator::Grouping;
    constexpr int kComparison = 700;
    const bool is_spaced = is_plain_prolog_name(infix.name) ||
                           (infix.priority >= kComparison && spelling_ == Spelling::readable);
    for (const PrologTerm& operand : term.arguments) {
      const bool is_first = &operand == term.arguments.data();
      if (!is_first) {
        out_.append(is_spaced && infix.name != "," ? " " : "").append(infix.name);
        out_ += is_spaced ? " " : "";
      }
      const bool may_be_equal =
          is_first ? infix.grouping == left : infix.grouping == right || infix.grouping == chain;
      write_operand(operand, infix.priority - (may_be_equal ? 0 : 1), !is_spaced && !is_first);
    }
  }

  Spelling spelling_;
  std::string out_;
};

}  // namespace

std::string to_text(const PrologTerm& term, Spelling spelling) {
  return Writer(spelling).text(term);
}

std::string to_statement(const PrologTerm& term) {
  const std::string text = to_text(term);
  return text + (is_prolog_symbol(text.back()) ? " ." : ".");
}

std::string indicator(std::string_view name, std::size_t arity) {
  return to_text(make_atom(name)) + "/" + std::to_string(arity);
}

bool is_integer_name(std::string_view name) {
  const std::string_view digits = name.substr(name.starts_with('-') ? 1 : 0);
  return name == "0" || (!digits.empty() && digits[0] != '0' &&
                         std::ranges::all_of(digits, [](char c) { return c >= '0' && c <= '9'; }));
}

}  // namespace ffddm::query
