// Reads constraints files: each statement's syntax, and then its names. A faulty statement is
// reported, and reading goes on with the next.
#include "src/readers/constraints/reader.hpp"

#include <fmt/format.h>

#include <array>

#include "ConstraintParser.h"
#include "ffddm/compiler.hpp"
#include "runtime/base/decode.hpp"
#include "runtime/base/strings.hpp"
#include "runtime/chart/word_forest.hpp"
#include "runtime/lcgr/grammar_data.hpp"
#include "runtime/words/tokenizer.hpp"
#include "src/readers/antlr/expectations.hpp"
#include "src/readers/constraints/statements.hpp"
#include "src/readers/constraints/tests.hpp"
#include "src/syntax/report.hpp"

namespace ffddm {
namespace constraints {
namespace {

using Syntax = generated::ConstraintParser;
using syntax::kOther;
using syntax::quote;

constexpr std::string_view kTest = "a test, such as X.form = on or span(np, 2, 5)";
constexpr std::string_view kComparator = "=, !=, <, <=, >, >=, 'in', 'may be' or 'must be'";
constexpr std::string_view kExpectedPosition = "a position, as in word(3)";

constexpr auto kExpectations = std::to_array<syntax::Expectation>({
    {Syntax::RuleStatement, kOther, kTest},
    {Syntax::RuleStatement, Token::EOF, "'and', 'or', 'implies' or the end of the constraint"},
    {Syntax::RuleStatement, Lexer::STRING, "the sentence in double quotes, or 'all'"},
    {Syntax::RuleFormula, Lexer::NAME, "a variable, such as X"},
    {Syntax::RuleFormula, Lexer::COLON, "',' or ':' after the variable"},
    {Syntax::RuleFactor, Lexer::CLOSE, "'and', 'or', 'implies' or ')'"},
    {Syntax::RuleSpan, Lexer::OPEN, "'(', as in span(np, 2, 5)"},
    {Syntax::RuleSpan, Lexer::COMMA, "',', as in span(np, 2, 5)"},
    {Syntax::RuleSpan, Lexer::CLOSE, "',' or ')'"},
    {Syntax::RuleCall, Lexer::CLOSE, "',' or ')'"},
    {Syntax::RuleCall, kOther, "',' or ')'"},
    {Syntax::RuleComparator, kOther, kComparator},
    {Syntax::RuleComparator, Lexer::IN, "'in' after 'not'"},
    {Syntax::RuleComparator, Lexer::BE, "'be'"},
    {Syntax::RuleSubject, Lexer::OPEN, kExpectedPosition},
    {Syntax::RuleSubject, Lexer::NAME, kExpectedPosition},
    {Syntax::RuleSubject, Lexer::CLOSE, "')'"},
    {Syntax::RuleSide, Lexer::NAME, kExpectedPosition},
    {Syntax::RuleSide, Lexer::CLOSE, "')'"},
    {Syntax::RuleSide, Lexer::CLOSE_SET, "a value or '}'"},
    {Syntax::RuleSide, kOther, "a value"},
    {Syntax::RuleSteps, Lexer::NAME, "a number"},
    {Syntax::RuleValue, kOther, "a name, bare or in double quotes"},
});

std::string_view expectation(const syntax::SyntaxFault& fault, std::size_t previous) {
  if (previous == Lexer::FOR && fault.context->getRuleIndex() == Syntax::RuleFormula) {
    return "'all', 'some' or 'no'";
  }
  const bool is_after_name = previous == Lexer::NAME || previous == Lexer::STRING;
  const std::string_view words = syntax::expectation(fault, kExpectations);
  return words == kTest && is_after_name ? kComparator : words;
}

Comparator comparator_of(std::size_t token) {
  switch (token) {
    case Lexer::UNEQUAL:
    case Lexer::NOT:
      return Comparator::unequal;
    case Lexer::LESS:
      return Comparator::less;
    case Lexer::AT_MOST:
      return Comparator::at_most;
    case Lexer::GREATER:
      return Comparator::greater;
    case Lexer::AT_LEAST:
      return Comparator::at_least;
    case Lexer::MUST:
      return Comparator::must_be;
    case Lexer::MAY:
      return Comparator::may_be;
    default:
      return Comparator::equal;
  }
}

Formula compound(Formula::Kind kind, std::vector<Formula> parts) {
  return parts.size() == 1 && kind != Formula::Kind::every ? std::move(parts.front())
                                                           : Formula{kind, std::move(parts)};
}

class Reader {
 public:
  Reader(const SourceFile& source, Vocabulary& vocabulary, Tokenizer& tokenizer)
      : source_(source),
        tokenizer_(tokenizer),
        statements_(source.text()),
        parser_(&statements_.tokens()),
        tests_(vocabulary, source, variables_) {
    syntax::stop_at_first_fault(parser_);
  }

  std::vector<Section> read(std::size_t most_faults) && {
    sections_.emplace_back();
    for (std::size_t faults = 0; faults < most_faults && statements_.scan();) {
      if (const Token& first = *statements_.tokens().get(0); first.getType() == Lexer::SENTENCE) {
        sections_.push_back({static_cast<std::uint32_t>(first.getLine()),
                             statements_.tokens().get(1)->getType() == Lexer::ALL});
      }
      try {
        read_statement(sections_.back().statements);
        continue;
      } catch (const syntax::SyntaxFault& fault) {
        sections_.back().faults.push_back(
            source_.at(fault.token->getStartIndex(), describe(fault)));
      } catch (const Fault& fault) {
        sections_.back().faults.push_back(source_.at(fault.at, fault.message));
      }
      ++faults;
    }
    return std::move(sections_);
  }

 private:
  void read_statement(std::vector<Statement>& out) {
    if (const Token* token = statements_.too_deep()) {
      refuse_nesting(token->getStartIndex());
    }
    parser_.reset();
    variables_.clear();
    const Syntax::StatementContext& statement = *parser_.statement();
    if (statement.about != nullptr) {
      read_heading(statement);
      return;
    }
    const Inconsistency source{
        .name = statement.title != nullptr ? name_of(statement.title).text : "",
        .file = source_.name(),
        .line = static_cast<std::uint32_t>(statement.start->getLine()),
        .text = text_from(*statement.body->start)};
    out.push_back({source, sentence_, text_, is_exact_, formula_of(*statement.body),
                   statement.soft != nullptr});
  }

  void read_heading(const Syntax::StatementContext& heading) {
    const Name about = name_of(heading.about);
    if (heading.manner != nullptr &&
        (!about.is_quoted || name_of(heading.manner).text != "exactly")) {
      const Name found = name_of(heading.manner);
      throw Fault{found.at, fmt::format("expected {}the end of the line, but found {}",
                                        about.is_quoted ? "'exactly' or " : "", quote(found.text))};
    }
    sentence_ = about.is_quoted ? std::optional(tokens_of(about)) : std::nullopt;
    text_ = exact_text(about.text);
    is_exact_ = heading.manner != nullptr;
  }

  std::vector<std::string> tokens_of(const Name& sentence) {
    Lattice lattice = tokenizer_.split(sentence.text);
    // A pattern may take the word once an analyser has given it a lemma or tags.
    if (!lattice.unknown_words.empty() && tokenizer_.words().program().patterns.empty()) {
      if (Lattice letters = tokenizer_.split(sentence.text, Tokens::characters);
          letters.unknown_words.empty()) {
        return std::move(letters.tokens);
      }
      const std::string& word = lattice.unknown_words.front().word;
      throw Fault{sentence.at, fmt::format("the grammar has no word {}{}", quote(word),
                                           syntax::did_you_mean(tokenizer_.suggest(word)))};
    }
    return std::move(lattice.tokens);
  }

  [[noreturn]] static void refuse_nesting(std::size_t at) {
    throw Fault{at, fmt::format("a constraint is nested more than {} deep", kMaxNesting)};
  }

  /// The rest of the statement on one line, without comments.
  std::string text_from(const Token& first) {
    syntax::TokenList& tokens = statements_.tokens();
    std::string text(statements_.text(first));
    for (std::size_t i = first.getTokenIndex() + 1; i + 1 < tokens.size(); ++i) {
      text += tokens.get(i)->getStartIndex() > tokens.get(i - 1)->getStopIndex() + 1 ? " " : "";
      text += statements_.text(*tokens.get(i));
    }
    return text;
  }

  std::string describe(const syntax::SyntaxFault& fault) {
    const std::size_t index = fault.token->getTokenIndex();
    const std::size_t previous = index == 0 ? 0 : statements_.tokens().get(index - 1)->getType();
    const std::string_view found = statements_.text(*fault.token);
    if (found == "\"") {
      return "this string is not closed on its line";
    }
    if (found == ";") {
      return "';' has no meaning here: a line ends a constraint, and '#' begins a comment";
    }
    if (found.size() > 1 && found[0] == '-') {
      return "to subtract, put a space on each side of '-'";
    }
    if (found == "for" && fault.context->getRuleIndex() == Syntax::RuleFactor) {
      return "after 'and', 'or' or 'not', put parentheses around 'for ...'";
    }
    return fmt::format("expected {}, but found {}", expectation(fault, previous),
                       found.empty() ? "the end of the constraint" : quote(found));
  }

  Formula formula_of(const Syntax::FormulaContext& formula) {
    if (formula.quantifier != nullptr) {
      return quantified(formula);
    }
    std::vector<Formula> alternatives;
    for (const auto* conjunction : formula.premise->items) {
      std::vector<Formula> factors;
      for (const auto* factor : conjunction->items) {
        factors.push_back(formula_of(*factor));
      }
      alternatives.push_back(compound(Formula::Kind::all_of, std::move(factors)));
    }
    Formula premise = compound(Formula::Kind::any_of, std::move(alternatives));
    if (formula.conclusion == nullptr) {
      return premise;
    }
    return {Formula::Kind::any_of,
            {negation_of(std::move(premise)), formula_of(*formula.conclusion)}};
  }

  Formula quantified(const Syntax::FormulaContext& formula) {
    for (const Token* token : formula.variables) {
      const Name name = name_of(token);
      if (std::ranges::count(variables_, name.text) > 0) {
        throw Fault{name.at, fmt::format("{} is a variable already", quote(name.text))};
      }
      if (name.text.find_first_not_of("0123456789") == std::string::npos) {
        throw Fault{name.at, "a number cannot be a variable"};
      }
      if (variables_.size() == kMaxNesting) {
        refuse_nesting(name.at);
      }
      variables_.push_back(name.text);
    }
    const std::size_t quantifier = formula.quantifier->getType();
    Formula body = formula_of(*formula.scope);
    if (quantifier != Lexer::ALL) {
      body = negation_of(std::move(body));
    }
    for (std::size_t i = 0; i < formula.variables.size(); ++i) {
      body = Formula{Formula::Kind::every, {std::move(body)}};
      variables_.pop_back();
    }
    return quantifier == Lexer::SOME ? negation_of(std::move(body)) : body;
  }

  Formula formula_of(const Syntax::FactorContext& factor) {
    Formula formula;
    if (factor.inner != nullptr) {
      formula = formula_of(*factor.inner);
    } else if (factor.asSpan != nullptr) {
      formula = tests_.span(sides_of(factor.asSpan->items));
    } else if (factor.asCall != nullptr) {
      formula = tests_.call(name_of(factor.asCall->id), sides_of(factor.asCall->items));
    } else {
      const Syntax::SubjectContext& left = *factor.asTest->left;
      formula = tests_.comparison(side_of(left.id, left.position, *left.rest),
                                  comparator_of(factor.asTest->how->sign->getType()),
                                  side_of(*factor.asTest->right));
    }
    return factor.negations.size() % 2 == 1 ? negation_of(std::move(formula)) : formula;
  }

  std::vector<Side> sides_of(const std::vector<Syntax::SideContext*>& items) {
    std::vector<Side> sides;
    sides.reserve(items.size());
    for (const auto* item : items) {
      sides.push_back(side_of(*item));
    }
    return sides;
  }

  Side side_of(const Syntax::SideContext& side) {
    if (side.members.empty()) {
      return side_of(side.id != nullptr ? side.id->start : nullptr, side.position, *side.rest);
    }
    Side set{.is_set = true};
    for (const auto* member : side.members) {
      set.names.push_back(name_of(member->start));
    }
    return set;
  }

  Side side_of(const Token* id, const Token* position, const Syntax::StepsContext& rest) {
    Side side{.names = {name_of(id != nullptr ? id : position)}, .is_word = id == nullptr};
    for (const auto* step : rest.names) {
      side.steps.push_back(name_of(step->start));
      if (side.steps.size() > kMaxNesting) {
        refuse_nesting(side.steps.back().at);
      }
    }
    if (rest.sign != nullptr) {
      Name offset = name_of(rest.offset);
      offset.text.insert(0, rest.sign->getType() == Lexer::MINUS ? "-" : "");
      side.offset = std::move(offset);
    }
    return side;
  }

  Name name_of(const Token* token) const {
    const std::string_view text = statements_.text(*token);
    const bool is_quoted = token->getType() == Lexer::STRING;
    return {is_quoted ? unquote(text) : std::string(text), token->getStartIndex(), is_quoted};
  }

  const SourceFile& source_;
  Tokenizer& tokenizer_;
  Statements statements_;
  Syntax parser_;
  std::vector<std::string> variables_;
  Tests tests_;
  std::optional<std::vector<std::string>> sentence_;
  std::string text_;
  bool is_exact_ = false;
  std::vector<Section> sections_;
};

/// `text_of` gives a file's decoded text.
template <typename Files, typename TextOf>
Constraints read_all(const Files& files, const Grammar& grammar, TextOf text_of) {
  auto data = std::make_shared<Constraints::Data>(Constraints::Data{grammar});
  syntax::Report report;
  Vocabulary vocabulary(program_of(grammar));
  Tokenizer tokenizer(program_of(grammar), data_of(grammar).lexicon, make_judge(data_of(grammar)));
  for (const auto& file : files) {
    const SourceFile source(file, text_of(file));
    const std::size_t before = data->statements.size();
    for (Section& section : Reader(source, vocabulary, tokenizer).read(syntax::kMaxMessages)) {
      std::ranges::for_each(section.faults, [&](const Diagnostic& fault) { report.add(fault); });
      for (Statement& statement : section.statements) {
        if (statement.source.name == "prefer" && !statement.is_preference) {
          data->warnings.push_back(statement.warning(
              "this is a hard constraint with the name 'prefer'; a preference has no colon"));
        }
        data->statements.push_back(std::move(statement));
      }
    }
    if (data->statements.size() == before) {
      data->warnings.push_back({Diagnostic::Severity::warning, source.name(), 0, 0,
                                "this file has no constraints, so it removes no parse"});
    }
  }
  report.throw_if_errors();
  return Internals::make<Constraints>(std::move(data));
}

}  // namespace

std::vector<Section> read_sections(const SourceFile& source, const Grammar& grammar) {
  Vocabulary vocabulary(program_of(grammar));
  Tokenizer tokenizer(program_of(grammar), data_of(grammar).lexicon, make_judge(data_of(grammar)));
  return Reader(source, vocabulary, tokenizer).read(SIZE_MAX);
}

}  // namespace constraints

Constraints read_constraints(const std::vector<std::filesystem::path>& files,
                             const Grammar& grammar, const std::string& encoding) {
  return constraints::read_all(files, grammar,
                               [&](const auto& file) { return read_text(file, encoding); });
}

Constraints constraints_from_text(std::string_view text, const Grammar& grammar,
                                  const std::string& name) {
  return constraints::read_all(std::array{name}, grammar,
                               [&](const auto& file) { return decode_text(text, file, "UTF-8"); });
}

}  // namespace ffddm
