#include "src/readers/nltk/typing.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "src/readers/nltk/classes.hpp"

namespace ffddm::nltk {

// Guards need no visit: their atoms are booleans, or stand in some production too.
template <typename Visit>
void Typing::for_each_classified(const Visit& visit) const {
  const auto visit_all = [&](const Value& nonterminal) {
    for_each_value(nonterminal, [&](const Value& value) {
      if (value.class_id != kNo<ClassId>) {
        visit(value);
      }
    });
  };
  visit_all(*grammar_.start);
  for (const Production& production : grammar_.productions) {
    for_each_category(production, visit_all);
  }
}

Typing::Typing(Grammar& grammar) : grammar_(grammar) {
  for (const bool is_compared : classify(grammar)) {
    contents_.push_back({is_compared});
  }
  for_each_classified([&](const Value& value) { survey(value); });
  for (const bool of_strings : {false, true}) {
    for_each_classified([&](const Value& value) {
      if (value.is_atom() && (value.kind == Kind::string) == of_strings) {
        const NameId name = spelling(value);
        Contents& contents = contents_[raw(value.class_id)];
        contents.atoms.insert(name);
        taken_.insert(name);
        if (!of_strings) {
          contents.reserved.insert(name);
        }
      }
    });
  }
  // A category without features is an atom, which must not be mistaken for a string.
  for (Contents& contents : contents_) {
    contents.has_nameless |= std::ranges::any_of(
        contents.categories, [&](NameId category) { return contents.atoms.contains(category); });
  }
  for_each_classified([&](const Value& value) {
    if (value.kind == Kind::structure) {
      add_to_type(value);
    }
  });
}

void Typing::survey(const Value& value) {
  Contents& contents = contents_[raw(value.class_id)];
  contents.has_booleans |= value.kind == Kind::boolean;
  contents.has_structures |= value.has_features();
  has_lists_ |= value.kind == Kind::list;
  if (value.kind == Kind::structure) {
    const Value* category = value.find(grammar_.type_feature);
    if (category != nullptr && category->kind == Kind::string &&
        grammar_.tree.text(category->name).find('.') == std::string_view::npos) {
      contents.categories.insert(category->name);
      taken_.insert(category->name);
    } else {
      contents.has_nameless = true;
    }
  } else if (value.kind == Kind::term) {
    (logic::is_expression(value.form) ? contents.has_expressions
     : logic::is_set(value.form)      ? contents.has_sets
                                      : contents.has_tuples) = true;
    contents.has_nested_sets |=
        value.form == Form::set && std::ranges::any_of(value.parts, logic::is_set, &Value::form);
    contents.has_open_terms |= has_variables(value);
    has_lists_ = true;
    // The tuples in a box are written as plain lists.
    for_each_value(value, [&](const Value& part) {
      if (&part == &value || logic::is_expression(part.form)) {
        forms_.insert(part.form);
      }
    });
  }
}

void Typing::add_to_type(const Value& structure) {
  Contents& contents = contents_[raw(structure.class_id)];
  if (contents.has_nameless && contents.type == nullptr) {
    contents.type = &add_type(name_after(structure.feature), structure.at);
  }
  Type& type = contents.has_nameless
                   ? *contents.type
                   : add_type(structure.find(grammar_.type_feature)->name, structure.at);
  for (const Value& part : structure.parts) {
    if ((contents.has_nameless || part.feature != grammar_.type_feature) &&
        type.feature_set.insert(part.feature).second) {
      type.features.push_back(part.feature);
    }
  }
}

Type& Typing::add_type(NameId name, Location at) {
  const auto [entry, is_new] = by_name_.try_emplace(name);
  if (is_new) {
    entry.value() = &types_.emplace_back(Type{name, at});
  }
  return *entry->second;
}

// Classes under features of one name share a type, as a grammar writer would have them do.
NameId Typing::name_after(NameId feature) {
  std::string stem(feature == kNo<NameId> ? "0" : grammar_.tree.text(feature));
  if (feature == grammar_.slash_feature) {
    stem = "gap";
  } else if (stem.find_first_not_of("0123456789") == std::string::npos) {
    stem = "item";
  }
  std::ranges::replace(stem, '.', '_');  // The reserved types have one.
  const auto [entry, is_new] = names_by_stem_.try_emplace(stem, grammar_.tree.intern(stem));
  for (std::size_t number = 2; is_new && !taken_.insert(entry->second).second; ++number) {
    entry.value() = grammar_.tree.intern(fmt::format("{}-{}", stem, number));
  }
  return entry->second;
}

const Type& Typing::type_of(const Value& structure) const {
  return is_named_by_type(structure) ? *by_name_.at(structure.find(grammar_.type_feature)->name)
                                     : *contents(structure).type;
}

NameId Typing::spelling(const Value& atom) const {
  if (atom.class_id == kNo<ClassId>) {
    return atom.name;
  }
  const Contents& among = contents(atom);
  const std::string_view text = grammar_.tree.text(atom.name);
  if (atom.kind == Kind::string) {
    const bool would_clash =
        among.reserved.contains(atom.name) || (!among.reserved.empty() && text.starts_with('\''));
    return would_clash ? grammar_.tree.intern(fmt::format("'{}'", text)) : atom.name;
  }
  if ((among.has_booleans || atom.kind == Kind::boolean) && (text == "1" || text == "0")) {
    return grammar_.tree.intern(text == "1" ? "+" : "-");
  }
  return atom.name;
}

}  // namespace ffddm::nltk
