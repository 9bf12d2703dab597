// Reads the statements of a .grm file. Optional and alternative daughters are multiplied out here:
//
//   NP -> (Det) {N / PR}   is   NP -> N,   NP -> PR,   NP -> Det N,   NP -> Det PR
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <string>
#include <utility>

#include "runtime/base/unicode.hpp"
#include "src/readers/patr/comments.hpp"
#include "src/readers/patr/expansions.hpp"
#include "src/readers/patr/parser.hpp"
#include "src/readers/patr/readers.hpp"

namespace ffddm::patr {
namespace {

using Kind = Condition::Kind;
using syntax::quote;
using Expansions = std::vector<std::vector<Name>>;

constexpr std::size_t kMaxExpansions = std::size_t{1} << 14;
constexpr std::size_t kMaxDaughtersInAll = std::size_t{1} << 20;

struct TooManyExpansions {};

std::size_t count_daughters(const Expansions& expansions) {
  std::size_t count = 0;
  for (const auto& daughters : expansions) {
    count += daughters.size();
  }
  return count;
}

/// Each of `heads`, followed by each of `tails`.
Expansions concatenate(Expansions heads, const Expansions& tails) {
  if (heads.size() * tails.size() > kMaxExpansions ||
      count_daughters(heads) * tails.size() + count_daughters(tails) * heads.size() >
          kMaxDaughtersInAll) {
    throw TooManyExpansions{};
  }
  Expansions whole;
  for (std::vector<Name>& head : heads) {
    whole.insert(whole.end(), tails.size() - 1, head);
    whole.push_back(std::move(head));
  }
  for (std::size_t i = 0; i < whole.size(); ++i) {
    const std::vector<Name>& tail = tails[i % tails.size()];
    whole[i].insert(whole[i].end(), tail.begin(), tail.end());
  }
  return whole;
}

class StatementReader {
 public:
  StatementReader(const syntax::Source& source, char comment_character, Grammar& grammar,
                  syntax::Tree& names, syntax::Report& report)
      : grammar_(grammar),
        names_(names),
        report_(report),
        parser_(source, comment_character, names, report) {}

  void read() {
    while (!(report_.is_full() && report_.has_errors()) && parser_.scanner().scan_statement()) {
      const std::vector<Lexeme>& lexemes = parser_.scanner().lexemes();
      parser_.uncommented().take_comments(lexemes.back().end - 1, grammar_.remark);
      if (lexemes.front().type == Lexer::COMMENT) {
        keep_as_remark();
      } else if (lexemes.front().type == Lexer::END) {
        warn_of_rest(lexemes.front());
      } else if (const Syntax::StatementContext* statement = parser_.parse_statement()) {
        add(*statement);
      } else if (lexemes.size() > 1) {
        names_.excuse(names_.intern(parser_.scanner().text(lexemes[1].start, lexemes[1].end)));
      }
    }
    parser_.uncommented().take_comments(parser_.uncommented().text().size(), grammar_.remark);
  }

 private:
  void add(const Syntax::StatementContext& statement) {
    if (statement.asRule != nullptr) {
      add_rule(*statement.asRule);
    } else if (const auto* let = statement.asTemplate) {
      grammar_.templates.push_back({parser_.name(let->id), parser_.conditions(let->items),
                                    std::exchange(grammar_.remark, {})});
    } else if (const auto* entry = statement.asWord) {
      grammar_.entries.push_back({.word = parser_.name(entry->id),
                                  .conditions = parser_.conditions(entry->items),
                                  .remark = std::exchange(grammar_.remark, {})});
    } else if (statement.asLexicalRule != nullptr) {
      add_lexical_rule(*statement.asLexicalRule);
      keep_as_remark();
    } else if (statement.asParameter != nullptr) {
      set_parameter(*statement.asParameter);
      keep_as_remark();
    } else if (statement.asConstraint != nullptr) {
      grammar_.constraint_templates.push_back(
          {parser_.name(statement.asConstraint->id), parser_.test(*statement.asConstraint->body)});
      keep_as_remark();
    }
  }

  /// For the statements that have no form of their own in FF-DDM.
  void keep_as_remark() {
    const std::vector<Lexeme>& lexemes = parser_.scanner().lexemes();
    for_each_line(parser_.scanner().text(lexemes.front().start, lexemes.back().end),
                  [&](std::size_t start, std::string_view line) {
                    if (!trim(line).empty()) {
                      add_remark(grammar_.remark,
                                 std::string(start > 0 ? "  " : "").append(trim(line)));
                    }
                  });
  }

  void warn_of_rest(const Lexeme& end) {
    std::string_view rest = parser_.scanner().text(end.start, end.end);
    rest = trim(rest.substr(std::string_view(rest.starts_with('\\') ? "\\end" : "end").size()));
    if (!rest.empty() && rest != ".") {
      report_.warning(parser_.at(end.start), "this 'End' ends the grammar; the rest is not read");
    }
  }

  void add_rule(const Syntax::PhraseRuleContext& written) {
    Rule rule{.mother = parser_.name(written.mother), .remark = std::exchange(grammar_.remark, {})};
    if (written.title != nullptr) {
      const std::string_view title = parser_.text(written.title);
      rule.title = trim(title.substr(1, title.size() - 2));
    }
    try {
      rule.expansions = expand(*written.daughters);
    } catch (const TooManyExpansions&) {
      report_.error(rule.mother.at,
                    fmt::format("this rule stands for more than {} rules, or {} daughters in all; "
                                "put some of its optional daughters in a phrase of their own",
                                kMaxExpansions, kMaxDaughtersInAll));
    }
    rule.conditions = parser_.conditions(*written.body, rule.closings);
    settle_category(rule);
    grammar_.rules.push_back(std::move(rule));
  }

  /// In a rule for NP_1, a path may call the mother NP, unless a daughter has that name.
  void settle_category(Rule& rule) {
    const NameId category = names_.intern(category_of(names_.text(rule.mother.id)));
    if (category == rule.mother.id) {
      return;
    }
    const bool is_daughter = std::ranges::any_of(rule.expansions, [&](const auto& daughters) {
      return std::ranges::count(daughters, category, &Name::id) > 0;
    });
    if (!is_daughter) {
      rename(rule.conditions, rule.closings, category, rule.mother.id);
      return;
    }
    bool is_on_left = std::ranges::any_of(
        rule.closings, [&](const Closing& closing) { return closing.left.root == category; });
    for_each_condition(rule.conditions, [&](const Condition& condition) {
      is_on_left |= !condition.paths.empty() && condition.paths.front().root == category;
    });
    if (is_on_left) {
      report_.warning(rule.mother.at,
                      fmt::format("on the left of a constraint, PC-PATR takes {} for this mother, "
                                  "but here it is the daughter; give the daughter an index too",
                                  quote(names_.text(category))));
    }
  }

  Expansions expand(const Syntax::ExpansionsContext& written) {
    Expansions all;
    for (const Syntax::SequenceContext* way : written.ways) {
      Expansions some(1);
      for (const Syntax::ElementContext* element : way->elements) {
        some = concatenate(std::move(some), expand(*element));
      }
      std::ranges::move(some, std::back_inserter(all));
      if (all.size() > kMaxExpansions) {
        throw TooManyExpansions{};
      }
    }
    return all;
  }

  Expansions expand(const Syntax::ElementContext& element) {
    if (element.symbol != nullptr) {
      return {{parser_.name(element.symbol)}};
    }
    Expansions ways = expand(*element.group);
    if (element.start->getType() == Lexer::OPEN_OPTION) {
      ways.emplace(ways.begin());
    }
    return ways;
  }

  // Those with `=>` come last, so that they override the others wherever they are written.
  void add_lexical_rule(const Syntax::LexicalRuleContext& written) {
    LexicalRule rule{parser_.name(written.id)};
    for (const std::size_t sign : {Lexer::EQUALS, Lexer::REPLACE}) {
      for (const Syntax::MappingContext* mapping : written.mappings) {
        if (mapping->sign->getType() == sign) {
          rule.assignments.push_back(assignment(*mapping));
        }
      }
    }
    grammar_.lexical_rules.push_back(std::move(rule));
  }

  Condition assignment(const Syntax::MappingContext& mapping) {
    const Location at = parser_.at(&mapping);
    const Path target = path_from("out", *mapping.left);
    if (mapping.source != nullptr) {
      return {Kind::same, at, {target, path_from("in", *mapping.source)}};
    }
    return mapping.atom != nullptr ? has_atom(target, parser_.name(mapping.atom).id, at)
                                   : Condition{Kind::exists, at, {target}};
  }

  Path path_from(std::string_view root, const Syntax::PathContext& written) {
    Path path = parser_.path(written, true);
    if (names_.text(std::exchange(path.root, kSelf)) != root || path.features.empty()) {
      report_.error(parser_.at(&written),
                    fmt::format("expected a path that begins with '{0}' and goes on to a feature, "
                                "such as <{0} head>",
                                root));
    }
    return path;
  }

  void set_parameter(const Syntax::ParameterContext& written) {
    std::string title;
    auto word = written.words.begin();
    for (; word != written.words.end() && (*word)->start->getType() != Lexer::IS; ++word) {
      title.append(title.empty() ? "" : " ").append(fold_case(parser_.text((*word)->start)));
    }
    std::vector<Name> values;
    for (word += word == written.words.end() ? 0 : 1; word != written.words.end(); ++word) {
      values.push_back(parser_.name(*word));
    }
    if (title == "attribute order") {
      grammar_.parameters.attribute_order.clear();
      std::ranges::transform(values, std::back_inserter(grammar_.parameters.attribute_order),
                             &Name::id);
    } else if (title == "restrictor" || title == "translation at") {
      refuse_names(values);
    } else {
      set_name(title, values, parser_.at(&written));
    }
  }

  void refuse_names(const std::vector<Name>& values) {
    if (!values.empty()) {
      report_.error(values.front().at, "expected a <path>, or the next statement");
    }
  }

  void set_name(const std::string& title, const std::vector<Name>& values, Location at) {
    Parameters& parameters = grammar_.parameters;
    const std::array<std::pair<std::string_view, NameId*>, 5> settings = {{
        {"start symbol", &parameters.start.id},
        {"category feature", &parameters.category},
        {"lexical feature", &parameters.lexical},
        {"gloss feature", &parameters.gloss},
        {"rootgloss feature", &parameters.root_gloss},
    }};
    const auto* const setting =
        std::ranges::find(settings, title, &std::pair<std::string_view, NameId*>::first);
    if (setting == settings.end()) {
      report_.error(at, fmt::format("unknown parameter {}; expected Start symbol, Restrictor, "
                                    "Attribute order, or Category, Lexical, Gloss or RootGloss "
                                    "feature, and then 'is'",
                                    quote(title)));
    } else if (values.size() != 1) {
      report_.error(values.empty() ? at : values[1].at,
                    fmt::format("the {} must be one name", title));
    } else {
      *setting->second = values.front().id;
      parameters.start.at = setting == settings.begin() ? values.front().at : parameters.start.at;
    }
  }

  Grammar& grammar_;
  syntax::Tree& names_;
  syntax::Report& report_;
  Parser parser_;
};

}  // namespace

void read_statements(const syntax::Source& source, char comment_character, Grammar& grammar,
                     syntax::Tree& names, syntax::Report& report) {
  StatementReader(source, comment_character, grammar, names, report).read();
}

}  // namespace ffddm::patr
