#include "src/compile/translate/translate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "runtime/base/watch.hpp"
#include "runtime/program/reserved.hpp"
#include "src/compile/translate/clause_writer.hpp"
#include "src/compile/translate/database.hpp"
#include "src/compile/translate/spellings.hpp"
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
  const auto inputs = static_cast<std::uint32_t>(database.tree().inputs_of(form).size());
  const PredicateId predicate = database.add_numbered("c", 1 + inputs);
  database.program().entries.add(
      {form.kind == Kind::token ? database.symbol(form.name) : word_symbol(form, database),
       database.symbol(form.first_child().name), predicate});
  return predicate;
}

PredicateId start_predicate(Database& database) {
  PredicateId& start = database.program().start;
  if (start == kNo<PredicateId>) {
    start = database.add_named("start", 1);
  }
  return start;
}

/// The predicates of each type's `defconstraint` forms, by its name.
using Constraints = std::map<NameId, std::vector<PredicateId>>;

void add_constraints(const Constraints& constraints, Database& database) {
  for (const auto& [type, parts] : constraints) {
    const std::array value{database.heap().add_variable()};
    Addresses goals;
    for (const PredicateId part : parts) {
      goals.push_back(database.heap().add_goal(part, value));
    }
    const std::string name =
        std::string(reserved::kConstraintPrefix).append(database.tree().text(type));
    database.add_clause(database.add_named(name, 1), value, goals);
  }
  if (!constraints.empty()) {
    database.add_clause(database.mark_as_scaffolding(database.add_named(reserved::kHolder, 1)),
                        std::array{database.heap().add_variable()}, {});
  }
}

void add_settings(Database& database) {
  PredicateId predicate = kNo<PredicateId>;
  Heap& heap = database.heap();
  for (const Node& form : database.tree().forms()) {
    if (form.kind != Kind::setting) {
      continue;
    }
    if (predicate == kNo<PredicateId>) {
      predicate = database.add_named(reserved::kSettings, 1);
    }
    heap.clear();
    Addresses texts(form.size);
    for (std::size_t i = form.size; i-- > 0;) {
      texts[i] = heap.add_atom(database.symbol(form.subtree()[i].name));
    }
    const Address list = heap.add_list(texts);
    database.add_clause(predicate, {&list, 1}, {});
  }
}

/// Registers a rule or an entry, and gives the predicate that the form's clause defines.
PredicateId add_definition(const Node& form, Database& database, Spellings& spellings,
                           Constraints& constraints) {
  switch (form.kind) {
    case Kind::rule:
      return add_rule(form, database);
    case Kind::word:
      return add_entry(form, database);
    case Kind::lexical_rule:
      spellings.add_lexical_rule(form);
      return add_rule(form, database);
    case Kind::token:
      spellings.add_pattern(form);
      return add_entry(form, database);
    case Kind::macro:
      return database.macro(form.name);
    case Kind::constraint:
      return constraints[form.name].emplace_back(
          database.mark_as_scaffolding(database.add_numbered("c", 1)));
    default:
      return start_predicate(database);
  }
}

}  // namespace

Translation translate(const syntax::Tree& tree, check::Declarations& declarations,
                      syntax::Report& report) {
  Database database(tree);
  TypeTerms terms(declarations, write_closings(database), database);
  ClauseWriter writer(declarations.types, terms, database);
  Constraints constraints;
  Spellings spellings(database);
  // A program has its lexical rules and its patterns last.
  for (const bool is_last : {false, true}) {
    for (const Node& form : tree.forms()) {
      if (form.kind == Kind::type || form.kind == Kind::letters || form.kind == Kind::irregular ||
          form.kind == Kind::setting ||
          (form.kind == Kind::lexical_rule || form.kind == Kind::token) != is_last) {
        continue;
      }
      Watch::check();
      try {
        const PredicateId predicate = add_definition(form, database, spellings, constraints);
        if (const Node* const weight = tree.option(form, syntax::options::kWeight)) {
          set_weight(database.program(), predicate,
                     read_weight(tree.text(weight->first_child().name)).value_or(Weight()));
        }
        writer.write(form, predicate);
      } catch (const LimitError& limit) {
        report.error(form.at, fmt::format("this definition is too large: {}", limit.what()));
      }
    }
  }
  add_constraints(constraints, database);
  add_settings(database);
  return std::move(database).finish();
}

}  // namespace ffddm::translate
