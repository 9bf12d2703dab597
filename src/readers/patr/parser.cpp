#include "src/readers/patr/parser.hpp"

#include <fmt/format.h>

#include <array>
#include <map>
#include <string>
#include <utility>

#include "runtime/base/suggest.hpp"
#include "runtime/base/unicode.hpp"
#include "src/readers/antlr/expectations.hpp"

namespace ffddm::patr {
namespace {

using Kind = Condition::Kind;
using syntax::kOther;
using syntax::quote;

constexpr std::size_t kEof = antlr4::Token::EOF;

constexpr std::string_view kItem = "a <path>, a [structure], a {disjunction} or a template";

constexpr auto kExpected = std::to_array<syntax::Expectation>({
    {Syntax::RuleStatement, kOther, "Rule, Let, Define, Parameter, Word or another keyword"},
    {Syntax::RuleFeatureField, kOther, kItem},
    {Syntax::RulePhraseRule, kOther, "a mother and '->', as in S -> NP VP"},
    {Syntax::RuleFeatureTemplate, kOther, "a name and 'be', as in Let pl be <number> = PL"},
    {Syntax::RuleLexicalRule, kOther, "a name and 'as', as in Define Passive as <out cat> = V"},
    {Syntax::RuleConstraintTemplate, kOther, "a name and 'is'"},
    {Syntax::RuleWordEntry, kOther, "the word, as in Word sleeps: <cat> = V"},
    {Syntax::RuleElement, Lexer::CLOSE_OPTION, "a category, '/' or ')'"},
    {Syntax::RuleElement, kOther, "a category, '/' or '}'"},
    {Syntax::RuleConstraint, kOther, "a <path>, '/' or '}'"},
    {Syntax::RuleEquation, kOther, "'=' after the path"},
    {Syntax::RuleFactor, Lexer::CLOSE_OPTION, "'&', '/', '->', '<->' or ')'"},
    {Syntax::RuleFactor, kOther, "a [structure], '~', '(' or the name of a Constraint"},
    {Syntax::RuleMapping, kOther, "'=' or '=>', and then an <in ...> path, an atom or []"},
    {Syntax::RuleValue, kOther, "a value, such as an atom or a <path>"},
    {Syntax::RulePath, Lexer::CLOSE_PATH, "a feature, or '>' to end the path"},
    {Syntax::RulePath, kOther, "a name to begin the path"},
    {Syntax::RuleStructure, kOther, "'feature: value', a template or ']'"},
    {Syntax::RuleChoice, kOther, "an atom, a [structure] or '}'"},
});

constexpr std::array kKeywords = {"Rule",    "Let",  "Define",  "Parameter", "Constraint",
                                  "Lexicon", "Word", "Comment", "End"};

/// What may come after a whole statement of this kind.
std::string_view what_may_follow(std::size_t keyword) {
  switch (keyword) {
    case Lexer::RULE:
      return "a constraint such as <NP agr> = <VP agr>, or the next statement";
    case Lexer::DEFINE:
      return "a mapping such as <out head> = <in head>, or the next statement";
    case Lexer::LET:
    case Lexer::WORD:
      return kItem;
    default:
      return "the next statement";
  }
}

std::string_view what_belongs(const syntax::SyntaxFault& fault, std::size_t keyword) {
  if (fault.expected == kEof && fault.context->getRuleIndex() == Syntax::RuleStatement) {
    return what_may_follow(keyword);
  }
  return expectation(fault, kExpected);
}

}  // namespace

Parser::Parser(const syntax::Source& source, char comment_character, syntax::Tree& names,
               syntax::Report& report)
    : source_(source),
      names_(names),
      report_(report),
      uncommented_(source.file.text(), comment_character),
      scanner_(uncommented_.text()),
      parser_(&scanner_.tokens()) {
  syntax::stop_at_first_fault(parser_);
}

template <typename Rule>
auto* Parser::parse(const Rule& rule) {
  decltype((parser_.*rule)()) result = nullptr;
  if (scanner_.unclosed().size() > kMaxNesting) {
    report_.error(source_.at(scanner_.unclosed().back().start),
                  fmt::format("brackets are nested more than {} deep", kMaxNesting));
  } else {
    scanner_.tokens();
    parser_.reset();
    try {
      result = (parser_.*rule)();
    } catch (const syntax::SyntaxFault& fault) {
      report_fault(fault);
    }
  }
  return result;
}

const Syntax::StatementContext* Parser::parse_statement() { return parse(&Syntax::statement); }

const Syntax::FeatureFieldContext* Parser::parse_field() { return parse(&Syntax::featureField); }

void Parser::report_fault(const syntax::SyntaxFault& fault) {
  const bool is_at_end = fault.token->getType() == kEof;
  const auto& unclosed = scanner_.unclosed();
  const bool is_open_title = fault.token->getTokenIndex() == 1 && !unclosed.empty() &&
                             fault.token->getType() == Lexer::OPEN_CHOICE;
  if ((is_at_end || is_open_title) && !unclosed.empty()) {
    const Lexeme& bracket = is_at_end ? unclosed.back() : unclosed.front();
    report_.error(
        source_.at(bracket.start),
        fmt::format("this {} is never closed{}", quote(scanner_.text(bracket.start, bracket.end)),
                    is_at_end ? "" : " after the title"));
    return;
  }
  std::string message =
      fmt::format("expected {}, but {}", what_belongs(fault, scanner_.lexemes().front().type),
                  is_at_end ? "nothing follows" : "found " + quote(text(fault.token)));
  if (fault.token->getTokenIndex() == 0 && fault.context->getRuleIndex() == Syntax::RuleStatement) {
    message += syntax::did_you_mean(close_names(text(fault.token), kKeywords, 1));
  }
  report_.error(source_.at(fault.token->getStartIndex()), message);
}

Name Parser::name(const antlr4::ParserRuleContext* word) {
  return {names_.intern(text(word->start)), at(word)};
}

Path Parser::path(const Syntax::PathContext& written, bool has_root) {
  if (written.labels.size() > kMaxNesting) {
    report_.error(at(&written), fmt::format("a path can have at most {} features", kMaxNesting));
  }
  Path result;
  for (const Syntax::NameContext* label : written.labels) {
    if (text(label->start) == ":") {
      report_.warning(at(label),
                      "as in PC-PATR, this ':' is taken for a feature of the path; a structure is "
                      "written [feature: value]");
    }
    if (has_root && label == written.labels.front()) {
      result.root = name(label).id;
    } else {
      result.features.push_back(name(label).id);
    }
  }
  return result;
}

Conditions Parser::conditions(const std::vector<Syntax::ItemContext*>& items) {
  Conditions out;
  for (const Syntax::ItemContext* item : items) {
    if (item->asEquation != nullptr && item->asEquation->sign->getType() != Lexer::EQUALS) {
      add_closing(*item->asEquation, nullptr);
    } else if (item->asEquation != nullptr) {
      add_equation(*item->asEquation, false, out);
    } else if (item->asStructure != nullptr) {
      add_structure({}, *item->asStructure, {}, out);
    } else if (item->asChoice != nullptr) {
      add_choice({}, *item->asChoice, out);
    } else {
      out.push_back(call({}, item->asName));
    }
  }
  warn_of_lone_references(out);
  return out;
}

Conditions Parser::conditions(const Syntax::ConstraintsContext& constraints, Closings& closings) {
  Conditions out;
  add_constraints(constraints, out, &closings);
  warn_of_lone_references(out);
  return out;
}

void Parser::add_constraints(const Syntax::ConstraintsContext& constraints, Conditions& out,
                             Closings* closings) {
  for (const Syntax::ConstraintContext* constraint : constraints.items) {
    if (const Syntax::EquationContext* const equation = constraint->asEquation) {
      equation->sign->getType() == Lexer::EQUALS ? add_equation(*equation, true, out)
                                                 : add_closing(*equation, closings);
      continue;
    }
    Condition disjunction{Kind::any_of, at(constraint)};
    for (const Syntax::ConstraintsContext* way : constraint->ways) {
      disjunction.parts.push_back({Kind::all_of, at(way)});
      add_constraints(*way, disjunction.parts.back().parts, nullptr);
    }
    out.push_back(std::move(disjunction));
  }
}

void Parser::add_equation(const Syntax::EquationContext& equation, bool has_roots,
                          Conditions& out) {
  const Path left = path(*equation.left, has_roots);
  if (equation.right->asPath != nullptr) {
    out.push_back({Kind::same, at(&equation), {left, path(*equation.right->asPath, has_roots)}});
  } else {
    add_value(left, *equation.right, left, at(&equation), out);
  }
}

void Parser::add_value(const Path& place, const Syntax::ValueContext& value, const Path& top,
                       Location where, Conditions& out) {
  const std::size_t before = out.size();
  if (value.reference != nullptr) {
    out.push_back({Kind::same, where, {place, {names_.intern(text(value.reference)), true}}});
  }
  if (value.asPath != nullptr) {
    Path other = top;
    const Path rest = path(*value.asPath, false);
    other.features.insert(other.features.end(), rest.features.begin(), rest.features.end());
    out.push_back({Kind::same, where, {place, other}});
  } else if (value.asStructure != nullptr) {
    add_structure(place, *value.asStructure, top, out);
  } else if (value.asChoice != nullptr) {
    add_choice(place, *value.asChoice, out);
  } else if (value.asAtom != nullptr) {
    out.push_back(atom(place, value.asAtom, where));
  }
  if (out.size() == before) {
    out.push_back({Kind::exists, where, {place}});
  }
}

void Parser::add_structure(const Path& place, const Syntax::StructureContext& structure,
                           const Path& top, Conditions& out) {
  for (const Syntax::PartContext* part : structure.parts) {
    if (part->feature != nullptr) {
      add_value(place.then(name(part->feature).id), *part->filler, top, at(part), out);
    } else if (part->asChoice != nullptr) {
      add_choice(place, *part->asChoice, out);
    } else {
      out.push_back(call(place, part->asName));
    }
  }
}

void Parser::add_choice(const Path& place, const Syntax::ChoiceContext& choice, Conditions& out) {
  Condition disjunction{Kind::any_of, at(&choice)};
  Condition atoms{Kind::one_of, at(&choice), {place}};
  for (const Syntax::DisjunctContext* way : choice.ways) {
    Conditions& parts = disjunction.parts.emplace_back(Condition{Kind::all_of, at(way)}).parts;
    if (way->asStructure != nullptr) {
      add_structure(place, *way->asStructure, place, parts);
      if (parts.empty() && !place.features.empty()) {
        parts.push_back({Kind::exists, at(way), {place}});
      }
      continue;
    }
    if (place.features.empty()) {
      report_.error(at(way), fmt::format("{0} is an atom here, where a structure is needed; for a "
                                         "template, write [{1}]",
                                         quote(text(way->start)), printable(text(way->start))));
    }
    parts.push_back(atom(place, way->asAtom, at(way)));
    if (parts.back().kind == Kind::one_of) {
      atoms.names.push_back(parts.back().names.front());
    }
  }
  out.push_back(atoms.names.size() == choice.ways.size() ? std::move(atoms)
                                                         : std::move(disjunction));
}

Condition Parser::atom(const Path& place, const Syntax::NameContext* word, Location where) {
  const std::string_view spelling = text(word->start);
  if (spelling.size() > 1 && spelling.front() == '!') {
    return {Kind::by_default, where, {place}, {names_.intern(spelling.substr(1))}};
  }
  return has_atom(place, names_.intern(spelling), where);
}

Condition Parser::call(const Path& place, const Syntax::NameContext* word) {
  return {Kind::call, at(word), {place}, {name(word).id}};
}

// `<price> = $5` is more likely meant as an atom.
void Parser::warn_of_lone_references(const Conditions& conditions) {
  std::map<NameId, std::vector<Location>> uses;
  for_each_condition(conditions, [&](const Condition& condition) {
    if (condition.kind == Kind::same && condition.paths.back().is_reference) {
      uses[condition.paths.back().root].push_back(condition.at);
    }
  });
  for (const auto& [reference, places] : uses) {
    if (places.size() == 1) {
      report_.warning(places.front(),
                      fmt::format("{} marks a shared value, but nothing else here shares it",
                                  quote(names_.text(reference))));
    }
  }
}

}  // namespace ffddm::patr
