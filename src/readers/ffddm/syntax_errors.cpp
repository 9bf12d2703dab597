#include "src/readers/ffddm/syntax_errors.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string>

#include "FfddmParser.h"
#include "runtime/base/suggest.hpp"
#include "src/readers/antlr/expectations.hpp"

namespace ffddm::syntax {
namespace {

using Parser = generated::FfddmParser;

constexpr std::string_view kConditionOrEnd = "a condition in parentheses, or ')' to end the form";
constexpr std::string_view kPairs = R"(a list of pairs, as in (("" "s") ("x" "xes")))";

constexpr auto kExpectations = std::to_array<Expectation>({
    {Parser::RuleForm, kOther,
     "deftype, defrule, defword, defddmacro, defconstraint, deflexrule, defletters, defirregular, "
     "deftoken, defsetting, defstart or include"},
    {Parser::RuleDeftype, kOther, "the name of the type"},
    {Parser::RuleDeftype, Lexer::CLOSE, "the name of a feature, or ')'"},
    {Parser::RuleDefrule, kOther, "a name for the rule, as in (defrule r1 (s -> np vp))"},
    {Parser::RuleDefrule, Lexer::CLOSE, kConditionOrEnd},
    {Parser::RuleDefword, Lexer::CLOSE, kConditionOrEnd},
    {Parser::RuleDefddmacro, kOther, "the name of the macro"},
    {Parser::RuleDefddmacro, Lexer::CLOSE, kConditionOrEnd},
    {Parser::RuleDefconstraint, kOther, "the name of a type"},
    {Parser::RuleDefconstraint, Lexer::CLOSE, kConditionOrEnd},
    {Parser::RuleDefstart, Lexer::CLOSE, kConditionOrEnd},
    {Parser::RuleDeflexrule, kOther, "a name for the rule, as in (deflexrule plural (n -> stem))"},
    {Parser::RuleDeflexrule, Lexer::CLOSE, kConditionOrEnd},
    {Parser::RuleDefletters, kOther, "a name for the class, as in (defletters v \"aeiou\")"},
    {Parser::RuleDefletters, Lexer::STRING, "the letters in double quotes"},
    {Parser::RuleDefletters, Lexer::CLOSE, "')' after the letters"},
    {Parser::RuleDefirregular, kOther,
     "the name of a rule, as in (defirregular mice plural mouse)"},
    {Parser::RuleDefirregular, Lexer::CLOSE, "')' after the stem"},
    {Parser::RuleDeftoken, Lexer::STRING, "a pattern in double quotes"},
    {Parser::RuleDeftoken, Lexer::CLOSE, kConditionOrEnd},
    {Parser::RuleDefsetting, kOther, "the name of a setting, as in (defsetting tokens.lower-case)"},
    {Parser::RuleDefsetting, Lexer::CLOSE, "a value, bare or in double quotes, or ')'"},
    {Parser::RuleFeatureList, Lexer::OPEN, "features in parentheses, as in :without (args)"},
    {Parser::RuleFeatureList, Lexer::CLOSE, "the name of a feature, or ')'"},
    {Parser::RuleSpellings, kOther, "the word, bare or in double quotes"},
    {Parser::RuleSpellings, Lexer::CLOSE, "another spelling, or ')'"},
    {Parser::RuleDerivation, Lexer::OPEN, "the word and its stem, as in (n -> stem)"},
    {Parser::RuleDerivation, kOther, "a variable, as in (n -> stem)"},
    {Parser::RuleDerivation, Lexer::ARROW, "'->' after the mother"},
    {Parser::RuleDerivation, Lexer::CLOSE, "')', as a lexical rule has one daughter"},
    {Parser::RuleAffixOption, kOther,
     "'prefix', 'suffix', 'every-pair', 'without' or 'weight' after ':'"},
    {Parser::RuleAffixPairs, kOther, kPairs},
    {Parser::RuleAffixPairs, Lexer::OPEN, kPairs},
    {Parser::RuleAffixPairs, Lexer::CLOSE, kPairs},
    {Parser::RuleAffixPair, Lexer::STRING, "an affix in double quotes; a pair has two"},
    {Parser::RuleAffixPair, Lexer::CLOSE, "')' after the two affixes of a pair"},
    {Parser::RuleTokenOption, kOther, "'unknown' or 'weight' after ':'"},
    {Parser::RuleWordOption, Lexer::WEIGHT, "'weight' after ':'"},
    {Parser::RuleNumber, Lexer::NAME, "a number, as in :weight 0.5"},
    {Parser::RuleInclude, Lexer::STRING, "the name of a file in double quotes"},
    {Parser::RuleInclude, Lexer::CLOSE, "')' after the name of the file"},
    {Parser::RuleSupertypes, Lexer::ISA, "'isa' after ':'"},
    {Parser::RuleSupertypes, Lexer::CLOSE, "the name of a supertype, or ')'"},
    {Parser::RuleSupertypes, kOther, "a supertype, or several in parentheses"},
    {Parser::RuleProduction, Lexer::OPEN, "the mother and daughters, as in (s -> np vp)"},
    {Parser::RuleProduction, kOther, "a variable for the mother, as in (s -> np vp)"},
    {Parser::RuleProduction, Lexer::ARROW, "'->' after the mother"},
    {Parser::RuleProduction, Lexer::CLOSE, "a daughter (a variable or a quoted word), or ')'"},
    {Parser::RuleRuleOption, kOther, "'head', 'relation', 'without' or 'weight' after ':'"},
    {Parser::RuleRelations, Lexer::CLOSE, "the name of a relation, or ')'"},
    {Parser::RuleRelations, kOther, "the name of a relation, or several in parentheses"},
    {Parser::RuleCategory, Lexer::OPEN, "a variable in parentheses, such as (sign)"},
    {Parser::RuleCategory, kOther, "a variable, as in (sign)"},
    {Parser::RuleCategory, Lexer::CLOSE, "')' after the one variable"},
    {Parser::RuleParameters, Lexer::OPEN, "the macro's variables in parentheses, such as (agr)"},
    {Parser::RuleParameters, Lexer::CLOSE, "the plain name of a variable, or ')'"},
    {Parser::RuleWord, kOther, "the word, bare or in double quotes"},
    {Parser::RuleCondition, kOther, "an equation, a macro call, (or ...) or (and ...)"},
    {Parser::RuleEquations, Lexer::CLOSE, "another equation, or ')'"},
    {Parser::RuleEquation, kOther, "'=' between the two sides of an equation"},
    {Parser::RuleJunction, Lexer::CLOSE, "a condition in parentheses, or ')'"},
    {Parser::RuleCall, Lexer::CLOSE, "an argument of the macro, or ')'"},
    {Parser::RuleValue, kOther, "a value, such as an atom or a <path>"},
    {Parser::RulePath, kOther, "a variable to begin the path, as in <np agr>"},
    {Parser::RulePath, Lexer::CLOSE_PATH, "a feature, or '>' to end the path"},
    {Parser::RuleStructure, kOther, "a type, 'feature: value' or ']'"},
    {Parser::RuleStructure, Lexer::CLOSE_STRUCTURE, "'feature: value' or ']'"},
    {Parser::RulePair, Lexer::COLON, "':' after the feature"},
    {Parser::RuleChoice, Lexer::CLOSE_CHOICE, "a value or '}'"},
    {Parser::RuleTest, kOther, "a test, such as an atom, [feature: value] or (not ...)"},
    {Parser::RuleTest, Lexer::COLON, "':' after the feature, as a test names no type"},
    {Parser::RuleTest, Lexer::CLOSE_STRUCTURE, "'feature: value' or ']'"},
    {Parser::RuleTest, Lexer::CLOSE_CHOICE, "a test or '}'"},
    {Parser::RuleTest, Lexer::CLOSE, "a test or ')'"},
    {Parser::RulePath, Lexer::CLOSE_STRUCTURE, "']' after the type"},
    {Parser::RuleList, Lexer::LIST, "'list', as a value in parentheses is a (list ...)"},
    {Parser::RuleList, Lexer::CLOSE, "')' to end the list"},
});

constexpr std::array kFormKeywords = {"deftype",       "defrule",    "defword",    "defddmacro",
                                      "defconstraint", "deflexrule", "defletters", "defirregular",
                                      "deftoken",      "defsetting", "defstart",   "include"};

constexpr std::array kPatrKeywords = {"rule", "let", "parameter", "\\w"};

std::string describe(const SyntaxFault& fault, FormScanner& scanner) {
  const std::string_view found = scanner.text(*fault.token);
  if (found == "\"") {
    return "this string is never closed";
  }
  if (found == "?") {
    return "'?' must be followed by the name of a local variable, as in ?x";
  }
  if (fault.token->getTokenIndex() == 0 &&
      std::ranges::count(kPatrKeywords, fold_case(found)) > 0) {
    return fmt::format(
        "{} begins no form; a PATR-II grammar needs a name that ends in .grm, and its lexicon in "
        ".lex",
        quote(found));
  }
  if (fault.token->getTokenIndex() == 0) {
    return is_closer(fault.token->getType())
               ? fmt::format("this {} closes nothing", quote(found))
               : fmt::format("expected '(' to begin a form, but found {}", quote(found));
  }
  const std::size_t previous = scanner.tokens().get(fault.token->getTokenIndex() - 1)->getType();
  const std::string_view expected = expectation(fault, kExpectations);
  const bool wants_head = previous == Lexer::HEAD && expected.starts_with("'head'");
  std::string message =
      fmt::format("expected {}, but found {}",
                  wants_head ? "the variable of the head daughter" : expected, quote(found));
  if (fault.token->getTokenIndex() == 1) {
    message += did_you_mean(close_names(found, kFormKeywords, 1));
  }
  return message;
}

/// The `not` of a `(not ...)` that has a condition in it, if the fault lies there; else null.
const Token* negation_around(const SyntaxFault& fault, FormScanner& scanner) {
  for (const antlr4::tree::ParseTree* node = fault.context; node != nullptr; node = node->parent) {
    const auto* context = static_cast<const antlr4::ParserRuleContext*>(node);
    if (context->getRuleIndex() == Parser::RuleCondition) {
      const std::size_t next = context->start->getTokenIndex() + 1;
      const Token* name = next < scanner.tokens().size() ? scanner.tokens().get(next) : nullptr;
      return name != nullptr && fold_case(scanner.text(*name)) == "not" ? name : nullptr;
    }
  }
  return nullptr;
}

/// The innermost bracket around a token, if it is never closed; else null.
const Token* unclosed_bracket_around(const Token& token, FormScanner& scanner) {
  std::vector<const Token*> open;
  for (std::size_t i = 0; i < token.getTokenIndex(); ++i) {
    const Token* earlier = scanner.tokens().get(i);
    if (closer_of(earlier->getType()) != 0) {
      open.push_back(earlier);
    } else if (is_closer(earlier->getType())) {
      open.pop_back();
    }
  }
  const auto& unclosed = scanner.unclosed();
  return !open.empty() && !unclosed.empty() && open.back() == unclosed.back() ? open.back()
                                                                              : nullptr;
}

}  // namespace

const Token* runaway_string(const SyntaxFault& fault, FormScanner& scanner) {
  for (std::size_t i = 0; i <= fault.token->getTokenIndex(); ++i) {
    const Token* token = scanner.tokens().get(i);
    if (token->getType() == Lexer::STRING &&
        scanner.text(*token).find('\n') != std::string_view::npos) {
      return token;
    }
  }
  return nullptr;
}

void report_fault(const SyntaxFault& fault, FormScanner& scanner, const Source& source,
                  Report& report) {
  const auto at = [&](const Token* token) { return source.at(token->getStartIndex()); };
  if (const Token* string = runaway_string(fault, scanner)) {
    report.error(at(string), "this string is not closed on its line");
    return;
  }
  const Token* bracket = unclosed_bracket_around(*fault.token, scanner);
  if (const Token* negation = bracket == nullptr ? negation_around(fault, scanner) : nullptr) {
    report.error(at(negation), std::string(kNoNegation));
    return;
  }
  if (bracket == nullptr || fault.token->getType() == Lexer::STRAY) {
    report.error(at(fault.token), describe(fault, scanner));
    return;
  }
  const std::string message = fmt::format("this {} is never closed", quote(scanner.text(*bracket)));
  if (fault.token->getType() != Token::EOF) {
    report.error(at(bracket), message, {{at(fault.token), describe(fault, scanner)}});
  } else if (!scanner.unclosed_comment()) {
    report.error(at(bracket), message);
  }
}

}  // namespace ffddm::syntax
