#include "src/readers/patr/definitions.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "src/syntax/names.hpp"

namespace ffddm::patr {

using syntax::quote;

Definitions::Definitions(Grammar& grammar, const syntax::Tree& names, syntax::Report& report)
    : names_(names), report_(report) {
  for (const Template& definition : grammar.templates) {
    define(definition.name);
    templates_.emplace(definition.name.id, &definition);
  }
  for (const LexicalRule& definition : grammar.lexical_rules) {
    define(definition.name);
    lexical_rules_.emplace(definition.name.id, &definition);
  }
  for (const Template& definition : grammar.templates) {
    check_calls(definition.conditions, &definition);
  }
  for (const Rule& rule : grammar.rules) {
    check_calls(rule.conditions, nullptr);
  }
  for (Entry& entry : grammar.entries) {
    check_entry(entry);
  }
}

const Template* Definitions::find_template(NameId name) const {
  return templates_.contains(name) ? templates_.at(name) : nullptr;
}

const LexicalRule* Definitions::find_lexical_rule(NameId name) const {
  return lexical_rules_.contains(name) ? lexical_rules_.at(name) : nullptr;
}

void Definitions::define(const Name& name) {
  if (const auto [first, is_new] = places_.emplace(name.id, name.at); is_new) {
    defined_.push_back(name.id);
  } else {
    report_.error(std::max(name.at, first->second),
                  fmt::format("{} is defined twice", quote(names_.text(name.id))),
                  {{std::min(name.at, first->second), "the first definition is here"}});
  }
}

void Definitions::check_calls(const Conditions& conditions, const Template* user) {
  for_each_condition(conditions, [&](const Condition& call) {
    if (call.kind != Condition::Kind::call || (report_.is_full() && report_.has_errors())) {
      return;
    }
    const NameId name = call.names.front();
    const Template* const used = find_template(name);
    if (used != nullptr && user != nullptr && used >= user) {
      report_.error(call.at,
                    fmt::format("template {} is used before its definition is complete",
                                quote(names_.text(name))),
                    {{used->name.at, "it is defined here"}});
    } else if (used == nullptr && find_lexical_rule(name) != nullptr) {
      report_.error(call.at, fmt::format("{} is a lexical rule, which only an entry can name, and "
                                         "outside all brackets",
                                         quote(names_.text(name))));
    } else if (used == nullptr && !names_.is_excused(name)) {
      report_.error(call.at, fmt::format("undefined template {}{}", quote(names_.text(name)),
                                         check::suggestion(names_, name, defined_)));
    }
  });
}

void Definitions::check_entry(Entry& entry) {
  std::erase_if(entry.conditions, [&](const Condition& condition) {
    if (condition.kind != Condition::Kind::call || !condition.paths.front().features.empty()) {
      check_calls({condition}, nullptr);
      return false;
    }
    const NameId name = condition.names.front();
    if (!places_.contains(name) && !names_.is_excused(name) && !report_.is_full() &&
        unknown_.insert(name).second) {
      report_.warning(
          condition.at,
          fmt::format("{} is no template or lexical rule, and is left out of every "
                      "entry that has it{}",
                      quote(names_.text(name)), check::suggestion(names_, name, defined_)));
    }
    return !places_.contains(name);
  });
}

}  // namespace ffddm::patr
