#include "src/compile/translate/translate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "runtime/base/watch.hpp"
#include "src/compile/translate/clause_writer.hpp"
#include "src/compile/translate/database.hpp"
#include "src/compile/translate/type_terms.hpp"

namespace ffddm::translate {
namespace {

using syntax::Kind;
using syntax::Node;

SymbolId word_symbol(const Node& word, Database& database) {
  return database.symbol(normalize_spaces(database.tree().text(word.name)));
}

PredicateId add_rule(const Node& form, Database& database) {
  const Node& mother = form.first_child();
  std::vector<Daughter> daughters;
  std::uint32_t head = kNoHead;
  std::vector<SymbolId> relations;
  for (const Node& child : form.children()) {
    if (child.kind == Kind::variable && &child != &mother) {
      daughters.push_back({database.symbol(child.name), 0});
    } else if (child.kind == Kind::terminal) {
      daughters.push_back({word_symbol(child, database), 1});
    } else if (child.kind == Kind::head) {
      const auto found = std::ranges::find_if(daughters, [&](const Daughter& daughter) {
        return daughter.is_word == 0 && daughter.name == database.symbol(child.name);
      });
      head = static_cast<std::uint32_t>(found - daughters.begin());
    } else if (child.kind == Kind::relation) {
      relations.push_back(database.symbol(child.name));
    }
  }
  if (relations.size() == 1) {
    relations = std::vector(daughters.size() - 1, relations.front());
  }
  name_relations(daughters, head, relations);
  const PredicateId predicate = database.add_numbered("c", form.children().count(Kind::variable));
  Program& program = database.program();
  program.rules.add({database.symbol(form.name), database.symbol(mother.name),
                     program.daughters.add_all(daughters), head, predicate});
  return predicate;
}

PredicateId add_entry(const Node& form, Database& database) {
  const PredicateId predicate = database.add_numbered("c", 1);
  database.program().entries.add(
      {word_symbol(form, database), database.symbol(form.first_child().name), predicate});
  return predicate;
}

PredicateId start_predicate(Database& database) {
  PredicateId& start = database.program().start;
  if (start == kNo<PredicateId>) {
    start = database.add_named("start", 1);
  }
  return start;
}

/// Registers a rule or an entry, and gives the predicate that the form's clause defines.
PredicateId add_definition(const Node& form, Database& database) {
  switch (form.kind) {
    case Kind::rule:
      return add_rule(form, database);
    case Kind::word:
      return add_entry(form, database);
    case Kind::macro:
      return database.macro(form.name);
    default:
      return start_predicate(database);
  }
}

}  // namespace

Translation translate(const syntax::Tree& tree, check::Declarations& declarations,
                      syntax::Report& report) {
  Database database(tree);
  TypeTerms terms(declarations, database);
  ClauseWriter writer(declarations.types, terms, database);
  for (const Node& form : tree.forms()) {
    if (form.kind == Kind::type) {
      continue;
    }
    Watch::check();
    try {
      writer.write(form, add_definition(form, database));
    } catch (const LimitError& limit) {
      report.error(form.at, fmt::format("this definition is too large: {}", limit.what()));
    }
  }
  return std::move(database).finish();
}

}  // namespace ffddm::translate
