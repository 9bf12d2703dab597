#include "src/readers/ffddm/ffddm_reader.hpp"

#include <fmt/format.h>

#include <utility>
#include <vector>

#include "FfddmParser.h"
#include "runtime/base/strings.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/base/watch.hpp"
#include "src/readers/antlr/turns.hpp"
#include "src/readers/ffddm/drafts.hpp"
#include "src/readers/ffddm/form_scanner.hpp"
#include "src/readers/ffddm/syntax_errors.hpp"

namespace ffddm::syntax {
namespace {

using Parser = generated::FfddmParser;

class Reader {
 public:
  Reader(const Source& source, Tree& tree, Report& report, const Include& include)
      : source_(source),
        tree_(tree),
        report_(report),
        include_(include),
        scanner_(source.file.text()),
        parser_(&scanner_.tokens()) {
    stop_at_first_fault(parser_);
  }

  void read() {
    while (!report_.is_full() && scanner_.scan()) {
      read_form();
    }
    if (const auto comment = scanner_.unclosed_comment()) {
      report_.error(source_.at(*comment), "this comment is never closed: '|#' is missing");
      tree_.excuse_all();
    }
  }

 private:
  void read_form() {
    Watch::check();
    if (scanner_.is_too_deep()) {
      recover(nullptr);
      return;
    }
    parser_.reset();  // Frees the contexts of the last form.
    try {
      add_form(*in_turn([&] { return parser_.form(); }));
    } catch (const SyntaxFault& fault) {
      recover(&fault);
    }
  }

  /// With no fault, the form was too deep to parse.
  void recover(const SyntaxFault* fault) {
    if (!scanner_.is_wary()) {
      scanner_.turn_wary();
      return;
    }
    const Token* const string = fault != nullptr ? runaway_string(*fault, scanner_) : nullptr;
    if (fault == nullptr) {
      report_.error(at(scanner_.unclosed().back()),
                    fmt::format("brackets are nested more than {} deep", kMaxDepth));
    } else {
      report_fault(*fault, scanner_, source_, report_);
      if (string != nullptr) {
        scanner_.seek(source_.file.text().find('\n', string->getStartIndex()));
      }
    }
    skip_form(string);
  }

  /// Leaves the rest of a faulty form, and excuses what it may have declared. Its tokens from a
  /// string that has run away, if there is one, have been read amiss.
  void skip_form(const Token* runaway) {
    TokenList& tokens = scanner_.tokens();
    const std::size_t keyword = tokens.get(1)->getType();
    const bool may_declare = keyword < Lexer::DEFRULE || keyword > Lexer::DEFSTART;
    const auto excuse = [&](const Token& token) {
      if (may_declare && is_name(token.getType())) {
        tree_.excuse(name(&token));
      }
    };
    if (keyword == Lexer::INCLUDE) {
      tree_.excuse_all();
    } else if (keyword == Lexer::DEFDDMACRO || keyword == Lexer::DEFLEXRULE ||
               keyword == Lexer::DEFLETTERS) {
      tree_.excuse(tree_.intern(scanner_.text(*tokens.get(2))));
    }
    std::vector<DraftToken> draft;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
      excuse(*tokens.get(i));
      if (runaway == nullptr || i < runaway->getTokenIndex()) {
        add_to_draft(*tokens.get(i), draft);
      }
    }
    scanner_.skip_to_form([&](const Token& token) {
      excuse(token);
      add_to_draft(token, draft);
    });
    if (keyword != Lexer::INCLUDE) {
      read_draft(draft, tree_);
    } else if (draft.size() > 2 && draft[2].type == Lexer::STRING) {
      include_(std::string(tree_.text(draft[2].name)), draft[2].extent.begin);
    }
  }

  void add_to_draft(const Token& token, std::vector<DraftToken>& draft) {
    const std::size_t type = token.getType();
    if (tree_.is_for_editor() && type != Token::EOF) {
      const bool is_named = type >= Lexer::DEFTYPE && type <= Lexer::STRING;
      draft.push_back({type, {at(&token), after(&token)}, is_named ? name(&token) : kNo<NameId>});
    }
  }

  void add_form(const Parser::FormContext& form) {
    if (form.asInclude != nullptr) {
      include_(unquote(scanner_.text(*form.asInclude->file)), at(form.asInclude->file));
      return;
    }
    if (form.asWord != nullptr) {
      add_words(*form.asWord);
      return;
    }
    if (form.asType != nullptr) {
      open_type(*form.asType);
    } else if (form.asRule != nullptr) {
      open_rule(*form.asRule);
    } else if (form.asLexicalRule != nullptr) {
      open_lexical_rule(*form.asLexicalRule);
    } else if (form.asToken != nullptr) {
      open_token(*form.asToken);
    } else if (form.asLetters != nullptr) {
      open(Kind::letters, form.asLetters->id->start);
      leaf(Kind::text, form.asLetters->letters);
    } else if (form.asIrregular != nullptr) {
      open(Kind::irregular, form.asIrregular->id->start);
      leaf(Kind::text, form.asIrregular->inflected->start);
      leaf(Kind::text, form.asIrregular->stem->start);
    } else if (form.asSetting != nullptr) {
      open(Kind::setting, form.asSetting->id->start);
      leaves(Kind::text, form.asSetting->values);
    } else if (form.asMacro != nullptr) {
      open(Kind::macro, form.asMacro->id->start);
      leaves(Kind::variable, form.asMacro->nodes->ids);
      add_conditions(form.asMacro->body);
    } else if (form.asConstraint != nullptr) {
      open(Kind::constraint, form.asConstraint->id->start);
      leaf(Kind::variable, form.asConstraint->node->id->start);
      add_conditions(form.asConstraint->body);
    } else {
      tree_.open(Kind::start, at(form.start));
      leaf(Kind::variable, form.asStart->node->id->start);
      add_conditions(form.asStart->body);
    }
    // The form's own last token is the end of its list of tokens.
    TokenList& tokens = scanner_.tokens();
    tree_.close({at(form.start), after(tokens.get(tokens.size() - 2))});
  }

  void add_words(const Parser::DefwordContext& entry) {
    for (const auto* spelling : entry.spelt->words) {
      open(Kind::word, spelling->start);
      leaf(Kind::variable, entry.node->id->start);
      add_options(entry.settings);
      spelling_ = entry.spelt->start->getType() == Lexer::OPEN ? spelling->start : nullptr;
      add_conditions(entry.body);
      close(entry);
    }
    spelling_ = nullptr;
  }

  void open_lexical_rule(const Parser::DeflexruleContext& rule) {
    open(Kind::lexical_rule, rule.id->start);
    leaf(Kind::variable, rule.nodes->mother->start);
    leaf(Kind::variable, rule.nodes->stem->start);
    for (const auto* option : rule.settings) {
      open_option(*option);
      if (option->pairs != nullptr) {
        for (const auto* pair : option->pairs->items) {
          leaf(Kind::text, pair->from);
          leaf(Kind::text, pair->to);
        }
      }
      tree_.close();
    }
    add_conditions(rule.body);
  }

  void open_token(const Parser::DeftokenContext& token) {
    open(Kind::token, token.pattern);
    leaf(Kind::variable, token.node->id->start);
    add_options(token.settings);
    add_conditions(token.body);
  }

  template <typename Option>
  void open_option(const Option& option) {
    tree_.open(Kind::option, at(option.keyword),
               tree_.intern(fold_case(scanner_.text(*option.keyword))));
    if (option.amount != nullptr) {
      leaf(Kind::text, option.amount->start);
    }
    if constexpr (requires { option.dropped; }) {
      if (option.dropped != nullptr) {
        leaves(Kind::feature, option.dropped->ids);
      }
    }
  }

  template <typename Option>
  void add_options(const std::vector<Option*>& options) {
    for (const Option* option : options) {
      if (option->keyword->getType() != Lexer::HEAD &&
          option->keyword->getType() != Lexer::RELATION) {
        open_option(*option);
        tree_.close();
      }
    }
  }

  /// Null if the rule has no such option.
  const Parser::RuleOptionContext* sole_option(const Parser::DefruleContext& rule,
                                               std::size_t keyword) {
    const Parser::RuleOptionContext* found = nullptr;
    for (const auto* option : rule.settings) {
      if (option->keyword->getType() == keyword && std::exchange(found, option) != nullptr) {
        report_.error(at(option->keyword), fmt::format("the option {} is given twice",
                                                       quote(scanner_.text(*option->keyword))));
      }
    }
    return found;
  }

  void open_type(const Parser::DeftypeContext& type) {
    open(Kind::type, type.id->start);
    if (type.isa != nullptr) {
      leaves(Kind::supertype, type.isa->types);
    }
    leaves(Kind::feature, type.features);
  }

  void open_rule(const Parser::DefruleContext& rule) {
    open(Kind::rule, rule.id->start);
    leaf(Kind::variable, rule.nodes->mother->start);
    for (const auto* daughter : rule.nodes->daughters) {
      const bool is_word = daughter->start->getType() == Lexer::STRING;
      leaf(is_word ? Kind::terminal : Kind::variable, daughter->start);
    }
    const auto* const relations = sole_option(rule, Lexer::RELATION);
    if (const auto* const head = sole_option(rule, Lexer::HEAD)) {
      leaf(Kind::head, head->id->start);
      if (relations != nullptr) {
        leaves(Kind::relation, relations->named->ids);
      }
    } else if (relations != nullptr) {
      report_.error(at(relations->keyword), "a rule with a :relation needs a :head");
    }
    add_options(rule.settings);
    add_conditions(rule.body);
  }

  void add_conditions(const std::vector<Parser::ConditionContext*>& conditions) {
    for (const auto* condition : conditions) {
      add_condition(*condition, false);
    }
  }

  void add_condition(const Parser::ConditionContext& condition, bool is_alternative) {
    if (condition.asEquations != nullptr) {
      add_equations(*condition.asEquations, is_alternative);
      return;
    }
    if (condition.asCall != nullptr) {
      open(Kind::call, condition.asCall->id->start);
      add_values(condition.asCall->arguments);
    } else {
      const bool is_or = condition.asJunction->keyword->getType() == Lexer::OR;
      tree_.open(is_or ? Kind::any_of : Kind::all_of, at(condition.start));
      for (const auto* item : condition.asJunction->items) {
        add_condition(*item, is_or);
      }
    }
    close(condition);
  }

  /// The parentheses around several equations matter only if they make one alternative.
  void add_equations(const Parser::EquationsContext& equations, bool is_alternative) {
    const bool is_group = is_alternative && equations.items.size() > 1;
    if (is_group) {
      tree_.open(Kind::all_of, at(equations.start));
    }
    for (const auto* equation : equations.items) {
      const std::size_t sign =
          equation->sign != nullptr ? equation->sign->getType() : std::size_t{Lexer::EQUALS};
      tree_.open(sign == Lexer::EQUALS      ? Kind::equation
                 : sign == Lexer::DIFFERS   ? Kind::difference
                 : sign == Lexer::SATISFIES ? Kind::test
                                            : Kind::overriding,
                 at(equation->start));
      if (equation->left != nullptr) {
        add_value(*equation->left);
      } else {
        tree_.leaf(Kind::atom, at(equation->start), tree_.intern("!"));
      }
      equation->asked != nullptr ? add_test(*equation->asked) : add_value(*equation->right);
      close(*equation);
    }
    if (is_group) {
      close(equations);
    }
  }

  void add_values(const std::vector<Parser::ValueContext*>& values) {
    for (const auto* value : values) {
      add_value(*value);
    }
  }

  void add_value(const Parser::ValueContext& value) {
    if (value.asPath != nullptr) {
      const Token* variable = scanner_.tokens().get(value.start->getTokenIndex() + 1);
      open(variable->getType() == Lexer::LOCAL ? Kind::local_path : Kind::path, variable);
      add_steps(*value.asPath);
    } else if (value.asStructure != nullptr) {
      open_structure(*value.asStructure);
    } else if (value.asChoice != nullptr) {
      tree_.open(Kind::choice, at(value.start));
      add_values(value.asChoice->items);
    } else if (value.asList != nullptr) {
      open_list(*value.asList);
    } else if (spelling_ != nullptr && scanner_.text(*value.start) == "?spelling") {
      tree_.open(Kind::atom, at(value.start), name(spelling_));
    } else {
      open_word(value.start);
    }
    close(value);
  }

  void open_word(const Token* word) {
    if (word->getType() == Lexer::ANYTHING) {
      tree_.open(Kind::anything, at(word));
    } else {
      open(word->getType() == Lexer::LOCAL ? Kind::local_path : Kind::atom, word);
    }
  }

  void add_steps(const Parser::PathContext& path) {
    auto type = path.types.begin();
    const auto add_types_before = [&](const Token* end) {
      for (; type != path.types.end() && (*type)->start->getTokenIndex() < end->getTokenIndex();
           ++type) {
        leaf(Kind::structure, (*type)->start);
      }
    };
    for (const auto* feature : path.features) {
      add_types_before(feature->start);
      leaf(Kind::feature, feature->start);
    }
    add_types_before(path.stop);
  }

  void add_test(const Parser::TestContext& test) {
    const std::size_t bracket = test.start->getType();
    if (test.id != nullptr) {
      tree_.open(Kind::connective, at(test.id->start),
                 tree_.intern(fold_case(scanner_.text(*test.id->start))));
    } else if (bracket == Lexer::OPEN_STRUCTURE || bracket == Lexer::OPEN_CHOICE) {
      tree_.open(bracket == Lexer::OPEN_CHOICE ? Kind::choice : Kind::structure, at(test.start));
    } else {
      open_word(test.start);
    }
    for (std::size_t i = 0; i < test.parts.size(); ++i) {
      if (test.features.empty()) {
        add_test(*test.parts[i]);
        continue;
      }
      open(Kind::pair, test.features[i]->start);
      add_test(*test.parts[i]);
      tree_.close();
    }
    tree_.close();
  }

  void open_structure(const Parser::StructureContext& structure) {
    if (structure.id != nullptr) {
      open(Kind::structure, structure.id->start);
    } else {
      tree_.open(Kind::structure, at(structure.start));
    }
    for (const auto* pair : structure.pairs) {
      open(Kind::pair, pair->feature->start);
      add_value(*pair->filler);
      close(*pair);
    }
  }

  void open_list(const Parser::ListContext& list) {
    tree_.open(Kind::list, at(list.start));
    add_values(list.items);
    if (list.tail != nullptr) {
      tree_.open(Kind::tail, at(list.tail->start));
      add_value(*list.tail);
      tree_.close();
    }
  }

  void open(Kind kind, const Token* token) { tree_.open(kind, at(token), name(token)); }
  void close(const antlr4::ParserRuleContext& written) {
    tree_.is_for_editor() ? tree_.close({at(written.start), after(written.stop)}) : tree_.close();
  }
  void leaf(Kind kind, const Token* token) {
    open(kind, token);
    tree_.close({at(token), after(token)});
  }
  template <typename Context>
  void leaves(Kind kind, const std::vector<Context*>& names) {
    for (const Context* context : names) {
      leaf(kind, context->start);
    }
  }

  [[nodiscard]] Location at(const Token* token) const { return source_.at(token->getStartIndex()); }
  [[nodiscard]] Location after(const Token* token) const {
    return source_.at(token->getStopIndex() + 1);
  }

  NameId name(const Token* token) {
    const std::string_view text = scanner_.text(*token);
    switch (token->getType()) {
      case Lexer::STRING:
        return tree_.intern(unquote(text));
      case Lexer::LOCAL:
        return tree_.intern(text.substr(1));
      default:
        return tree_.intern(text);
    }
  }

  const Source& source_;
  Tree& tree_;
  Report& report_;
  const Include& include_;
  FormScanner scanner_;
  Parser parser_;
  /// Within an entry that comes from a list of words, its own.
  const Token* spelling_ = nullptr;
};

}  // namespace

void read_ffddm(const Source& source, Tree& tree, Report& report, const Include& include) {
  Reader(source, tree, report, include).read();
}

}  // namespace ffddm::syntax
