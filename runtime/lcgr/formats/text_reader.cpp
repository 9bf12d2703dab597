// What the Prolog clauses of the text format mean. Facts whose names start with `lcgr_` are the
// version, the types and the grammar; every other clause belongs to the database.
#include <fmt/format.h>
#include <tsl/robin_set.h>

#include <utility>

#include "ffddm/error.hpp"
#include "runtime/lcgr/formats/assembler.hpp"
#include "runtime/lcgr/formats/formats.hpp"
#include "runtime/lcgr/formats/prolog_names.hpp"
#include "runtime/lcgr/formats/prolog_reader.hpp"

namespace ffddm {
namespace {

void expect(bool holds, const PrologTerm& term, std::string_view expected) {
  if (!holds) {
    throw Misread(term.offset, fmt::format("expected {}", expected));
  }
}

std::string_view atom_of(const PrologTerm& term) {
  expect(
      term.kind == PrologTerm::Kind::atom, term,
      term.kind == PrologTerm::Kind::integer ? "an atom; digits go in 'single quotes'" : "an atom");
  return term.text;
}

std::uint32_t number_of(const PrologTerm& term) {
  expect(term.kind == PrologTerm::Kind::integer, term, "a number");
  return read_number(term.text, term.offset);
}

std::uint32_t index_of(const PrologTerm& term) {
  return index_of_position(number_of(term), term.offset);
}

const std::vector<PrologTerm>& items_of(const PrologTerm& term) {
  expect(term.kind == PrologTerm::Kind::list, term, "a list");
  return term.arguments;
}

/// `Name/Arity`.
Indicator indicator_of(const PrologTerm& term) {
  expect(term.is("/", 2), term, "Name/Arity");
  return {unescape_name(atom_of(term.arguments[0])), number_of(term.arguments[1]), term.offset};
}

/// The predicate of a head or a goal.
Indicator predicate_of(const PrologTerm& term) {
  expect(term.is_callable(), term,
         term.is_disjunction() ? "a predicate; a disjunction is a predicate with several clauses"
                               : "a predicate");
  if (is_control_name(term.text)) {
    throw Misread(term.offset, fmt::format("'{0}' with {1} arguments has no meaning here; a "
                                           "predicate of that name is written '{0} '",
                                           term.text, term.arguments.size()));
  }
  return {unescape_name(term.text), term.arguments.size(), term.offset};
}

/// A predicate of one argument, given by its name.
Indicator unary_predicate_of(const PrologTerm& term) {
  return {unescape_name(atom_of(term)), 1, term.offset};
}

class TextReader {
 public:
  explicit TextReader(std::string_view text) : text_(text), reader_(text) {}

  Program read() && {
    read_version();
    while (const auto clause = reader_.next()) {
      if (clause->is("lcgr_end", 0)) {
        expect_nothing_more();
        return std::move(assembler_).finish();
      }
      try {
        read_clause(*clause);
      } catch (const LimitError& limit) {
        throw Misread(clause->offset, limit.what());
      }
    }
    throw Misread(text_.size(), "the file is cut short: its last clause must be lcgr_end");
  }

 private:
  void read_version() {
    const PrologTerm first = reader_.next().value_or(PrologTerm());
    expect(first.is("lcgr_version", 1), first, "lcgr_version(1) as the first clause");
    check_format_version(number_of(first.arguments[0]), first.arguments[0].offset);
  }

  void expect_nothing_more() {
    if (const auto extra = reader_.next()) {
      throw Misread(extra->offset, "lcgr_end must be the last clause; move this one above it");
    }
  }

  void read_clause(const PrologTerm& clause) {
    const auto& parts = clause.arguments;
    if (clause.is(":-", 1)) {
      read_directive(parts[0]);
    } else if (clause.is(":-", 2)) {
      read_definition(parts[0], &parts[1]);
    } else if (clause.is("lcgr_word", 3)) {
      const SymbolId word = symbol_of(parts[0]);
      assembler_.add_entry(word, symbol_of(parts[1]), unary_predicate_of(parts[2]), clause.offset);
    } else if (clause.is("lcgr_rule", 5)) {
      assembler_.add_rule(read_rule(parts[0], parts[1], items_of(parts[2]), &parts[3], parts[4]),
                          clause.offset);
    } else if (clause.is("lcgr_lexical_rule", 8)) {
      read_lexical_rule(clause);
    } else if (clause.is("lcgr_letters", 2)) {
      assembler_.add_letter_class({symbol_of(parts[0]), symbol_of(parts[1])}, clause.offset);
    } else if (clause.is("lcgr_token", 5)) {
      read_pattern(clause);
    } else if (clause.is("lcgr_weight", 2)) {
      assembler_.add_weight(indicator_of(parts[0]), atom_of(parts[1]), parts[1].offset);
    } else if (clause.is("lcgr_type", 4)) {
      read_type(clause);
    } else if (clause.is("lcgr_functor", 2)) {
      expect(parts[1].is("plain", 0) || parts[1].is("sorted", 0), parts[1], "plain or sorted");
      assembler_.declare_functor(indicator_of(parts[0]), parts[1].is("sorted", 0));
    } else if (clause.is("lcgr_start", 1)) {
      assembler_.set_start(unary_predicate_of(parts[0]));
    } else {
      read_definition(clause, nullptr);
    }
  }

  // Only `dynamic` says something to us; the others are for a Prolog system.
  void read_directive(const PrologTerm& directive) {
    const auto& parts = directive.arguments;
    if (directive.is("dynamic", 1)) {
      declare_predicates(parts[0]);
      return;
    }
    const auto sets = [&](std::string_view flag, std::string_view value) {
      return directive.is("set_prolog_flag", 2) && parts[0].is(flag, 0) && parts[1].is(value, 0);
    };
    const bool is_known = directive.is("discontiguous", 1) ||
                          (directive.is("encoding", 1) && parts[0].is("utf8", 0)) ||
                          sets("occurs_check", "true") || sets("optimise_unify", "false");
    if (!is_known) {
      throw Misread(directive.offset, "this directive is no part of LCGR");
    }
  }

  void declare_predicates(const PrologTerm& term) {
    if (term.is_conjunction() || term.kind == PrologTerm::Kind::list) {
      for (const PrologTerm& part : term.arguments) {
        declare_predicates(part);
      }
      return;
    }
    const Indicator predicate = indicator_of(term);
    if (!is_control_name(term.arguments[0].text)) {
      assembler_.declare_predicate(predicate);
    }
  }

  void read_type(const PrologTerm& fact) {
    const auto& parts = fact.arguments;
    TypeRecord type{symbol_of(parts[0])};
    for (const PrologTerm& parent : items_of(parts[1])) {
      type.parents.push_back({symbol_of(parent), parent.offset});
    }
    if (!parts[2].is("atom", 0)) {
      type.functor = indicator_of(parts[2]);
    }
    for (const PrologTerm& slot : items_of(parts[3])) {
      expect(slot.is(":", 2), slot, "Feature:Argument");
      type.slots.push_back({symbol_of(slot.arguments[0]), index_of(slot.arguments[1])});
    }
    assembler_.add_type(type, fact.offset);
  }

  /// A lexical rule has no `head`.
  RuleRecord read_rule(const PrologTerm& name, const PrologTerm& mother,
                       std::span<const PrologTerm> daughters, const PrologTerm* head,
                       const PrologTerm& constraint) {
    std::vector<std::string_view> variables;
    const auto read_category = [&](const PrologTerm& term, std::string_view expected) {
      expect(term.is(":", 2) && term.arguments[1].kind == PrologTerm::Kind::variable, term,
             expected);
      variables.emplace_back(term.arguments[1].text);
      return symbol_of(term.arguments[0]);
    };
    RuleRecord rule{symbol_of(name), read_category(mother, "Label:Variable")};
    for (const PrologTerm& daughter : daughters) {
      rule.daughters.push_back(
          daughter.is("word", 1)
              ? Daughter{symbol_of(daughter.arguments[0]), 1}
              : Daughter{read_category(daughter, "Label:Variable or word(Word)"), 0});
    }
    if (head != nullptr && !head->is("none", 0)) {
      read_head(*head, rule);
    }
    rule.predicate = predicate_of(constraint);
    check_constraint(constraint, variables);
    return rule;
  }

  void read_lexical_rule(const PrologTerm& fact) {
    const auto& parts = fact.arguments;
    const RuleRecord rule = read_rule(parts[0], parts[1], {&parts[2], 1}, nullptr, parts[7]);
    expect(parts[3].is("longest", 0) || parts[3].is("every", 0), parts[3], "longest or every");
    assembler_.add_lexical_rule(
        rule,
        {read_pairs(parts[4]), read_pairs(parts[5]), read_pairs(parts[6]), parts[3].is("every", 0)},
        fact.offset);
  }

  std::vector<Respelling> read_pairs(const PrologTerm& list) {
    std::vector<Respelling> pairs;
    for (const PrologTerm& pair : items_of(list)) {
      expect(items_of(pair).size() == 2, pair, "[From, To]");
      pairs.push_back({symbol_of(pair.arguments[0]), symbol_of(pair.arguments[1])});
    }
    return pairs;
  }

  void read_pattern(const PrologTerm& fact) {
    const auto& parts = fact.arguments;
    PatternRecord pattern{symbol_of(parts[0]), symbol_of(parts[1])};
    for (const PrologTerm& input : items_of(parts[2])) {
      pattern.inputs.push_back(symbol_of(input));
    }
    expect(parts[3].is("always", 0) || parts[3].is("unknown", 0), parts[3], "always or unknown");
    pattern.is_guess = parts[3].is("unknown", 0);
    pattern.predicate = unary_predicate_of(parts[4]);
    assembler_.add_pattern(std::move(pattern), fact.offset);
  }

  void read_head(const PrologTerm& head, RuleRecord& rule) {
    expect(head.is("head", 1) || head.is("head", 2), head, "head(Position) or none");
    rule.head = index_of(head.arguments[0]);
    if (head.is("head", 2)) {
      std::vector<SymbolId> relations;
      for (const PrologTerm& relation : items_of(head.arguments[1])) {
        relations.push_back(symbol_of(relation));
      }
      expect(name_relations(rule.daughters, rule.head, relations), head.arguments[1],
             "a relation for each daughter besides the head");
    }
  }

  // A rule keeps only the predicate, so any other arguments would be lost without a word.
  static void check_constraint(const PrologTerm& goal,
                               std::span<const std::string_view> variables) {
    constexpr std::string_view kExpected =
        "the variables of the mother and the daughters as arguments, all different and in order";
    expect(goal.arguments.size() == variables.size(), goal, kExpected);
    tsl::robin_set<std::string_view> seen;
    for (std::size_t i = 0; i < variables.size(); ++i) {
      const PrologTerm& argument = goal.arguments[i];
      expect(argument.kind == PrologTerm::Kind::variable && argument.text == variables[i] &&
                 argument.text != "_" && seen.insert(variables[i]).second,
             argument, kExpected);
    }
  }

  void read_definition(const PrologTerm& head, const PrologTerm* body) {
    const Indicator predicate = predicate_of(head);
    assembler_.declare_predicate(predicate);
    const Addresses arguments = build_all(head.arguments);
    if (body != nullptr) {
      read_goals(*body);
    }
    assembler_.add_clause(predicate, arguments);
  }

  void read_goals(const PrologTerm& body) {
    if (body.is_conjunction()) {
      for (const PrologTerm& goal : body.arguments) {
        read_goals(goal);
      }
    } else if (body.is("=", 2)) {
      const Addresses sides = build_all(body.arguments);
      assembler_.add_equation(sides[0], sides[1], body.offset);
    } else if (!body.is("true", 0)) {
      const Indicator predicate = predicate_of(body);
      assembler_.add_goal(predicate, build_all(body.arguments));
    }
  }

  Addresses build_all(std::span<const PrologTerm> terms) {
    Addresses built;
    built.reserve(terms.size());
    for (const PrologTerm& term : terms) {
      built.push_back(build(term));
    }
    return built;
  }

  Address build(const PrologTerm& term) {
    const Addresses parts = build_all(term.arguments);
    switch (term.kind) {
      case PrologTerm::Kind::variable:
        return term.text == "_" ? assembler_.anonymous_variable() : assembler_.variable(term.text);
      case PrologTerm::Kind::compound:
        return assembler_.structure({unescape_name(term.text), parts.size(), term.offset}, parts);
      case PrologTerm::Kind::list:
        return assembler_.list(parts, std::nullopt);
      case PrologTerm::Kind::open_list:
        return assembler_.list(std::span(parts).first(parts.size() - 1), parts.back());
      default:
        return assembler_.atom(atom_of(term));
    }
  }

  SymbolId symbol_of(const PrologTerm& term) { return assembler_.symbol(atom_of(term)); }

  std::string_view text_;
  PrologReader reader_;
  Assembler assembler_;
};

}  // namespace

Program read_text_form(std::string_view text) { return TextReader(text).read(); }

}  // namespace ffddm
