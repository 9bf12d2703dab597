#include "src/readers/nltk/matching.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <set>
#include <utility>

#include "runtime/base/unicode.hpp"

namespace ffddm::nltk {
namespace {

constexpr std::size_t kMaxProductions = 2'000'000;

void freeze_terms(Value& pattern, const Grammar& grammar, syntax::Report& report,
                  std::string_view advice) {
  for_each_value(pattern, [&](Value& value) {
    if (value.kind == Kind::term && has_variables(value)) {
      report.warning(value.at, fmt::format("as in NLTK, this matches only a phrase that leaves the "
                                           "feature open, because variables inside a tuple, a set "
                                           "or an expression are never bound by matching; {}",
                                           advice));
      value = {.kind = Kind::string,
               .at = value.at,
               .name = grammar.tree.intern(grammar.text_of(value)),
               .feature = value.feature};
    }
  });
}

void freeze_category(Value& nonterminal, const Grammar& grammar, syntax::Report& report) {
  Value& category = nonterminal.parts.front();
  if (category.is_variable()) {
    const std::string name = grammar.text_of(category);
    report.warning(category.at,
                   fmt::format("as in NLTK, the category {0} matches no other category than {0} "
                               "itself; write a production for each category that is meant",
                               name));
    category.kind = Kind::string;
    category.name = grammar.tree.intern(name);
  }
}

void drop_if_unusable(Production& production, const Grammar& grammar, syntax::Report& report) {
  for (const Value& daughter : production.daughters) {
    const std::string_view word = daughter.is_atom() ? grammar.tree.text(daughter.name) : "-";
    if (word.empty() || trim(word) != word) {
      report.warning(daughter.at,
                     word.empty() ? "no token is empty, so this production is never used; an empty "
                                    "production has nothing at all after its '->' or '|'"
                                  : "no token begins or ends with white space, so this production "
                                    "is never used");
      production.is_dropped = true;
    }
  }
}

/// The categories that are both asked for and among the values of features.
std::vector<NameId> passable_categories(const Grammar& grammar) {
  std::set<NameId> wanted{category_of(*grammar.start)};
  std::set<NameId> values;
  for (const Production& production : grammar.productions) {
    for_each_category(production, [&](const Value& nonterminal) {
      if (&nonterminal != &production.mother) {
        wanted.insert(category_of(nonterminal));
      }
      for_each_value(nonterminal, [&](const Value& value) {
        if (value.kind == Kind::string && &value != nonterminal.parts.data()) {
          values.insert(value.name);
        }
      });
    });
  }
  std::vector<NameId> both;
  std::ranges::set_intersection(wanted, values, std::back_inserter(both));
  return both;
}

Production with_category(Production production, NameId category) {
  const NameId variable = category_of(production.mother);
  production.category_sources = production.positions_of(variable);
  for_each_category(production, [&](Value& nonterminal) {
    for_each_value(nonterminal, [&](Value& value) {
      if (value.is_variable() && value.name == variable) {
        value.kind = Kind::string;
        value.name = category;
      }
    });
  });
  return production;
}

bool has_variable_mother(const Production& production) {
  return production.mother.parts.front().is_variable();
}

void expand_variable_mothers(Grammar& grammar, syntax::Report& report) {
  const std::vector<NameId> categories = passable_categories(grammar);
  std::vector<Production> expanded;
  for (Production& production : grammar.productions) {
    if (!has_variable_mother(production)) {
      expanded.push_back(std::move(production));
    } else if (categories.empty()) {
      report.warning(
          production.mother.at,
          "this production is never used: no feature has a category's name as its value");
    } else if (expanded.size() + categories.size() > kMaxProductions) {
      report.error(production.mother.at, "this variable stands for too many categories");
    } else {
      for (const NameId category : categories) {
        expanded.push_back(with_category(production, category));
        production.comment.clear();
      }
    }
  }
  grammar.productions = std::move(expanded);
}

}  // namespace

void match_as_written(Grammar& grammar, syntax::Report& report) {
  const bool has_start = grammar.start.has_value();
  if (!has_start) {
    grammar.start = grammar.productions.front().mother;
  }
  freeze_category(*grammar.start, grammar, report);
  freeze_terms(*grammar.start, grammar, report,
               has_start ? "use a plain variable"
                         : "it is matched as the start category, so add a %start line");
  for (Production& production : grammar.productions) {
    drop_if_unusable(production, grammar, report);
    for (Value& daughter : production.daughters) {
      if (daughter.has_features()) {
        freeze_category(daughter, grammar, report);
        freeze_terms(daughter, grammar, report, "use a plain variable");
      }
    }
    if (has_variable_mother(production) &&
        production.positions_of(category_of(production.mother)).empty()) {
      freeze_category(production.mother, grammar, report);
    }
  }
  if (std::ranges::any_of(grammar.productions, has_variable_mother)) {
    expand_variable_mothers(grammar, report);
  }
}

}  // namespace ffddm::nltk
