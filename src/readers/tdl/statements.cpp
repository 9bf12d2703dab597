#include "src/readers/tdl/statements.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "TdlParser.h"
#include "runtime/base/files.hpp"
#include "runtime/base/watch.hpp"
#include "src/readers/antlr/expectations.hpp"
#include "src/readers/antlr/turns.hpp"
#include "src/readers/tdl/affixes.hpp"
#include "src/readers/tdl/scanner.hpp"

namespace ffddm::tdl {
namespace {

using Syntax = generated::TdlParser;
using syntax::kOther;

constexpr auto kExpectations = std::to_array<syntax::Expectation>({
    {Syntax::RuleStatement, kOther,
     "a definition, as in 'name := type.', or :begin, :end or :include"},
    {Syntax::RuleOpening, Lexer::KEYWORD, ":type or :instance"},
    {Syntax::RuleOpening, Lexer::NAME, "a status, such as lex-entry or rule"},
    {Syntax::RuleOpening, kOther, "a full stop"},
    {Syntax::RuleClosing, Lexer::KEYWORD, ":type or :instance"},
    {Syntax::RuleClosing, kOther, "a full stop"},
    {Syntax::RuleInclude, Lexer::STRING, "the name of a file in double quotes"},
    {Syntax::RuleInclude, kOther, "a full stop"},
    {Syntax::RuleDefinition, Lexer::DOT, "'&', or a full stop to end the definition"},
    {Syntax::RuleDefinition, kOther, "':=' or ':+' after the name"},
    {Syntax::RuleTerm, kOther, "a type, a string, a tag, '[' or '<'"},
    {Syntax::RuleStructure, kOther, "',', '&' or ']'"},
    {Syntax::RulePair, Lexer::NAME, "a feature"},
    {Syntax::RuleList, kOther, "',', '&', '.' or '>'"},
    {Syntax::RuleItem, kOther, "a value, or '...'"},
    {Syntax::RuleDiffList, kOther, "',', '&' or '!>'"},
});

constexpr auto kStatuses = std::to_array<std::pair<std::string_view, Status>>({
    {"lex-entry", Status::entry},
    {"generic-lex-entry", Status::generic_entry},
    {"token-mapping-rule", Status::token_rule},
    {"lexical-filtering-rule", Status::filter},
    {"rule", Status::rule},
    {"lex-rule", Status::lexical_rule},
    {"root", Status::instance},
    {"root-node", Status::instance},
    {"label", Status::instance},
});

}  // namespace

class Statements::FileReader {
 public:
  FileReader(Statements& owner, const Source& source, Status status)
      : owner_(owner),
        grammar_(owner.grammar_),
        names_(owner.names_),
        lists_(owner.lists_),
        report_(owner.report_),
        source_(source),
        scanner_(source, report_),
        parser_(&scanner_.tokens()),
        environments_{{source.start, status}} {
    syntax::stop_at_first_fault(parser_);
  }

  void read() {
    while (!report_.is_full() && scanner_.scan()) {
      Watch::check();
      if (const Token* const bracket = scanner_.too_deep()) {
        report_.error(at(bracket),
                      fmt::format("brackets are nested more than {} deep", syntax::kMaxDepth));
        continue;
      }
      parser_.reset();  // Frees the contexts of the last statement.
      try {
        add(*syntax::in_turn([&] { return parser_.statement(); }));
      } catch (const syntax::SyntaxFault& fault) {
        report_fault(fault);
      }
    }
    for (const Environment& environment : std::span(environments_).subspan(1)) {
      report_.error(environment.at, "this :begin has no :end");
    }
  }

 private:
  struct Environment {
    Location at;
    Status status;
  };

  [[nodiscard]] Location at(const Token* token) const { return source_.at(token->getStartIndex()); }
  [[nodiscard]] std::string_view text(const Token* token) const { return scanner_.text(*token); }

  void report_fault(const syntax::SyntaxFault& fault) {
    const bool is_at_end = fault.token->getType() == Token::EOF;
    if (text(fault.token) == "\"") {
      report_.error(at(fault.token), "this string is never closed");
    } else if (is_at_end && !scanner_.unclosed().empty()) {
      const Token* const bracket = scanner_.unclosed().back();
      report_.error(at(bracket),
                    fmt::format("this {} is never closed", syntax::quote(text(bracket))));
    } else {
      std::size_t end = fault.token->getStartIndex();
      if (!is_at_end) {
        next_code_point(source_.file.text(), end);
      }
      end = std::max(end, fault.token->getStopIndex() + 1);
      const std::string_view found =
          std::string_view(source_.file.text())
              .substr(fault.token->getStartIndex(), end - fault.token->getStartIndex());
      report_.error(at(fault.token),
                    fmt::format("expected {}{}", syntax::expectation(fault, kExpectations),
                                is_at_end ? "" : ", but found " + syntax::quote(found)));
    }
  }

  void add(const Syntax::StatementContext& statement) {
    if (statement.asDefinition != nullptr) {
      define(*statement.asDefinition);
    } else if (statement.asOpening != nullptr) {
      begin(*statement.asOpening);
    } else if (statement.asClosing != nullptr) {
      end(*statement.asClosing);
    } else if (statement.asInclude != nullptr) {
      const Token* const file = statement.asInclude->file;
      owner_.include(
          std::filesystem::path(source_.file.name()).parent_path() / string_text(text(file)),
          at(file), environments_.back().status);
    } else if (auto set =
                   read_letter_set(text(statement.asLetters), at(statement.asLetters), report_)) {
      grammar_.letter_sets.push_back(std::move(*set));
    }
  }

  void begin(const Syntax::OpeningContext& opening) {
    const std::string kind = fold_case(text(opening.environment));
    Status status = kind == ":type" ? Status::type : Status::instance;
    if (kind != ":type" && kind != ":instance") {
      report_.error(at(opening.environment),
                    "expected :type or :instance, but found " + syntax::quote(kind));
    } else if (opening.status != nullptr && status != Status::type) {
      const std::string name = fold_case(text(opening.status));
      const auto* const known =
          std::ranges::find(kStatuses, name, [](const auto& each) { return each.first; });
      status = known != kStatuses.end() ? known->second : Status::unused;
      if (status == Status::unused) {
        owner_.unused_.push_back({at(opening.status), name});
      }
    }
    environments_.push_back({at(opening.start), status});
  }

  void end(const Syntax::ClosingContext& closing) {
    if (environments_.size() == 1) {
      report_.error(at(closing.start), "this :end has no :begin in its file");
      return;
    }
    const bool is_type = environments_.back().status == Status::type;
    if (is_type != (fold_case(text(closing.environment)) == ":type")) {
      report_.error(at(closing.environment), is_type ? "expected :type" : "expected :instance",
                    {{environments_.back().at, "it would end this"}});
    }
    environments_.pop_back();
  }

  void define(const Syntax::DefinitionContext& written) {
    const Status status = environments_.back().status;
    const bool is_addendum = written.sign->getType() == Lexer::ADD;
    if (written.body == nullptr && !is_addendum) {
      report_.error(at(written.stop), "expected a type before the full stop");
    }
    if (status == Status::unused) {
      return;
    }
    const auto first = static_cast<std::uint32_t>(grammar_.facts.size());
    values_ = 0;
    if (written.body != nullptr) {
      add(*written.body, 0);
    }
    const Part part{at(written.id),
                    {first, static_cast<std::uint32_t>(grammar_.facts.size()) - first}};
    warn_of_lone_tags(part);

    Definitions& all = status == Status::type ? grammar_.types : grammar_.instances;
    const NameId key = names_.type(text(written.id));
    auto& by_key = is_entry(status)     ? all.entries_by_key
                   : is_mapping(status) ? all.mappings_by_key
                                        : all.by_key;
    const auto [known, is_new] = by_key.try_emplace(key, all.all.size());
    Definition& definition =
        is_new ? all.all.emplace_back(Definition{.key = key}) : all.all[known->second];
    if (is_addendum) {
      definition.parts.push_back(part);
    } else {
      if (definition.name != kNo<NameId>) {
        report_.warning(part.at,
                        fmt::format("{} is defined again, and only this definition counts",
                                    syntax::quote(text(written.id))),
                        {{definition.at(), "the earlier one is here"}});
        definition = {.key = key};
      }
      definition.name = names_.as_is(text(written.id));
      definition.status = status;
      definition.parts.insert(definition.parts.begin(), part);
    }
    for (const Token* const token : written.affixes) {
      if (status != Status::rule && status != Status::lexical_rule) {
        report_.error(at(token), "only a rule can have an affix");
      } else if (auto affix = read_affix(text(token), at(token), report_)) {
        definition.affixes.push_back(std::move(*affix));
      }
    }
  }

  void warn_of_lone_tags(const Part& part) {
    std::vector<std::pair<NameId, Location>> tags;
    for (const Fact& fact : grammar_.facts_of(part)) {
      if (fact.kind == Fact::Kind::tag) {
        tags.emplace_back(fact.name, fact.at);
      }
    }
    std::sort(tags.begin(), tags.end());
    for (std::size_t i = 0; i < tags.size(); ++i) {
      const auto [name, place] = tags[i];
      if ((i == 0 || tags[i - 1].first != name) &&
          (i + 1 == tags.size() || tags[i + 1].first != name)) {
        report_.warning(place, fmt::format("the tag {} is used only once, so it joins nothing",
                                           syntax::quote(fmt::format("#{}", names_.text(name)))));
      }
    }
  }

  /// One in a type may be meant for the mapping rules of that type.
  void note_pattern(Location at) {
    const Status status = environments_.back().status;
    if (status != Status::type && !is_mapping(status) &&
        !std::exchange(owner_.has_pattern_, true)) {
      report_.warning(
          at,
          "only mapping rules match patterns, so those such as this are taken as plain strings");
    }
  }

  void say(Fact::Kind kind, std::uint32_t value, NameId name, const Token* token) {
    grammar_.facts.push_back({kind, value, name, at(token)});
  }

  std::uint32_t follow(std::uint32_t value, NameId feature, const Token* token) {
    grammar_.facts.push_back({Fact::Kind::feature, value, feature, at(token), ++values_});
    return values_;
  }

  void add(const Syntax::ConjunctionContext& conjunction, std::uint32_t value) {
    for (const auto* const term : conjunction.terms) {
      const Token* const token = term->start;
      if (term->asStructure != nullptr) {
        add(*term->asStructure, value);
      } else if (term->asList != nullptr) {
        add(*term->asList, value);
      } else if (term->asDiffList != nullptr) {
        add(*term->asDiffList, value);
      } else if (token->getType() == Lexer::NAME) {
        say(Fact::Kind::type, value, names_.type(text(token)), token);
      } else if (token->getType() == Lexer::TAG) {
        say(Fact::Kind::tag, value, names_.type(text(token).substr(1)), token);
      } else if (value != 0) {  // A string at the top is a docstring of the older kind.
        const std::size_t type = token->getType();
        if (type == Lexer::REGEX) {
          note_pattern(at(token));
        }
        say(Fact::Kind::string, value,
            type == Lexer::STRING ? names_.as_is(string_text(text(token)))
                                  : names_.as_is(text(token).substr(type == Lexer::SYMBOL ? 1 : 0)),
            token);
      }
    }
  }

  void add(const Syntax::StructureContext& structure, std::uint32_t value) {
    for (const auto* const pair : structure.pairs) {
      std::uint32_t filler = value;
      for (const Token* const feature : pair->features) {
        filler = follow(filler, names_.feature(text(feature)), feature);
      }
      add(*pair->filler, filler);
    }
  }

  /// Returns the rest of the list.
  std::uint32_t add_cell(const Syntax::ConjunctionContext& item, std::uint32_t cell) {
    say(Fact::Kind::type, cell, lists_.cons, item.start);
    add(item, follow(cell, lists_.first, item.start));
    return follow(cell, lists_.rest, item.stop);
  }

  void add(const Syntax::ListContext& list, std::uint32_t value) {
    for (const auto* const item : list.items) {
      if (item->filler != nullptr) {
        value = add_cell(*item->filler, value);
      } else if (item != list.items.back() || list.tail != nullptr) {
        report_.error(at(item->start), "nothing can follow '...' in a list");
      }
    }
    if (list.tail != nullptr) {
      add(*list.tail, value);
    } else {
      const bool is_open = !list.items.empty() && list.items.back()->filler == nullptr;
      say(Fact::Kind::type, value, is_open ? lists_.list : lists_.null, list.stop);
    }
  }

  void add(const Syntax::DiffListContext& list, std::uint32_t value) {
    say(Fact::Kind::type, value, lists_.diff_list, list.start);
    std::uint32_t end = follow(value, lists_.items, list.start);
    for (const auto* const item : list.items) {
      end = add_cell(*item, end);
    }
    // No written tag has a slash.
    const NameId tag = names_.as_is(fmt::format("end/{}", end));
    say(Fact::Kind::tag, end, tag, list.stop);
    say(Fact::Kind::tag, follow(value, lists_.last, list.stop), tag, list.stop);
  }

  Statements& owner_;
  Grammar& grammar_;
  Names& names_;
  const Lists& lists_;
  Report& report_;
  const Source& source_;
  Scanner scanner_;
  Syntax parser_;
  /// The first is that of the place where the file is included.
  std::vector<Environment> environments_;
  /// The last value of the definition at hand.
  std::uint32_t values_ = 0;
};

std::filesystem::path included_file(std::filesystem::path name) {
  std::error_code ignored;
  name = name.lexically_normal();
  const std::filesystem::path longer = name.string() + ".tdl";
  const bool is_meant = extension_of(name) != ".tdl" &&
                        (std::filesystem::exists(longer, ignored) || !name.has_extension());
  return is_meant ? longer : name;
}

void Statements::include(std::filesystem::path file, Location at, Status status) {
  file = included_file(std::move(file));
  const std::filesystem::path identity = identity_of(file);
  const auto refuse = [&](std::string_view why) {
    report_.error(at, fmt::format("cannot include {}: {}", syntax::quote(file.string()), why));
  };
  if (std::ranges::count(including_, identity) > 0) {
    refuse("it leads to this very file, so the includes would never end");
  } else if (including_.size() > syntax::kMaxIncludeDepth) {
    refuse(fmt::format("includes are nested more than {} deep", syntax::kMaxIncludeDepth));
  } else if (read_.insert(identity).second) {
    const Source* source = nullptr;
    try {
      source = open_(file);
    } catch (const InputError& error) {
      refuse(error.diagnostics().front().message);
    }
    if (source != nullptr) {
      including_.push_back(identity);
      FileReader(*this, *source, status).read();
      including_.pop_back();
    }
  }
}

}  // namespace ffddm::tdl
