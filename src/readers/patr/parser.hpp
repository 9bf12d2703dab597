// Runs ANTLR's parser on what a scanner holds, words its errors for a grammar writer, and turns
// what it finds into conditions on paths.
#pragma once

#include <string_view>
#include <vector>

#include "PatrParser.h"
#include "src/readers/patr/comments.hpp"
#include "src/readers/patr/grammar.hpp"
#include "src/readers/patr/scanner.hpp"

namespace ffddm::patr {

using Syntax = generated::PatrParser;

class Parser {
 public:
  Parser(const syntax::Source& source, char comment_character, syntax::Tree& names,
         syntax::Report& report);

  Uncommented& uncommented() { return uncommented_; }
  [[nodiscard]] Location at(std::size_t offset) const { return source_.at(offset); }
  Scanner& scanner() { return scanner_; }

  /// Null after an error has been reported. The result lasts until the next call of either.
  const Syntax::StatementContext* parse_statement();
  const Syntax::FeatureFieldContext* parse_field();

  /// Those of a template or an entry.
  Conditions conditions(const std::vector<Syntax::ItemContext*>& items);
  /// Those of a rule, whose paths begin with its symbols.
  Conditions conditions(const Syntax::ConstraintsContext& constraints, Closings& closings);
  Test test(const Syntax::LogicContext& logic);

  Path path(const Syntax::PathContext& written, bool has_root);
  Name name(const antlr4::ParserRuleContext* word);
  [[nodiscard]] std::string_view text(const antlr4::Token* token) const {
    return scanner_.text(token->getStartIndex(), token->getStopIndex() + 1);
  }
  [[nodiscard]] Location at(const antlr4::ParserRuleContext* context) const {
    return source_.at(context->start->getStartIndex());
  }

 private:
  template <typename Rule>
  auto* parse(const Rule& rule);
  void report_fault(const syntax::SyntaxFault& fault);

  /// `closings` is null within a disjunction.
  void add_constraints(const Syntax::ConstraintsContext& constraints, Conditions& out,
                       Closings* closings);
  void add_equation(const Syntax::EquationContext& equation, bool has_roots, Conditions& out);
  /// A path in the value leads on from `top`.
  void add_value(const Path& place, const Syntax::ValueContext& value, const Path& top,
                 Location where, Conditions& out);
  void add_structure(const Path& place, const Syntax::StructureContext& structure, const Path& top,
                     Conditions& out);
  void add_choice(const Path& place, const Syntax::ChoiceContext& choice, Conditions& out);
  Condition atom(const Path& place, const Syntax::NameContext* word, Location where);
  Condition call(const Path& place, const Syntax::NameContext* word);
  void warn_of_lone_references(const Conditions& conditions);

  // In closing_parser.cpp.
  void add_closing(const Syntax::EquationContext& written, Closings* closings);
  Test test(const Syntax::FactorContext& factor);
  Test test(const Syntax::StructureContext& structure);
  Test test(const Syntax::ChoiceContext& choice);
  Test test(const Syntax::ValueContext& value);
  Test test(const Syntax::NameContext* atom);
  Test connective(std::string_view name, Location where, std::vector<Test> parts);

  const syntax::Source& source_;
  syntax::Tree& names_;
  syntax::Report& report_;
  Uncommented uncommented_;
  Scanner scanner_;
  Syntax parser_;
};

}  // namespace ffddm::patr
