#include "src/readers/patr/labels.hpp"

#include <span>
#include <string>

namespace ffddm::patr {
namespace {

/// One that the grammar does not spell.
NameId new_name(std::string name, syntax::Tree& names) {
  while (names.find(name) != kNo<NameId>) {
    name += '_';
  }
  return names.intern(name);
}

}  // namespace

Labels::Labels(const Parameters& parameters, Evaluator& evaluator, syntax::Tree& names)
    : evaluator_(evaluator),
      names_(names),
      category_(parameters.category),
      any_(names.intern(kAnyCategory)),
      named_(new_name("named", names)),
      own_features_(new_name("features", names)) {}

void Labels::add(const Form& word) { categories_.insert(word.variables.front()); }

void Labels::add(const Expansion& expansion) {
  const Origin found = origin(expansion);
  if (found.kind == Origin::Kind::rule) {
    categories_.insert(found.names.begin(), found.names.end());
  } else if (found.kind == Origin::Kind::unknown) {
    categories_.insert(any_);
  }
  has_nameless_ |= found.kind == Origin::Kind::nowhere;
  for_each_condition(expansion.conditions, [&](const Condition& condition) {
    for (const Path& path : condition.paths) {
      equates_whole_ |=
          condition.kind == Condition::Kind::same && path.features.empty() && is_any(path.root);
    }
  });
}

bool Labels::is_any(NameId symbol) const {
  return category_of(names_.text(symbol)) == kAnyCategory;
}

Labels::Origin Labels::origin(const Expansion& expansion) {
  const NameId mother = expansion.symbols.front();
  if (!is_any(mother)) {
    return {Origin::Kind::rule, {names_.intern(category_of(names_.text(mother)))}};
  }
  if (expansion.symbols.size() == 1) {
    return {Origin::Kind::nowhere};
  }
  Conditions conditions = expansion.conditions;
  conditions.push_back({.kind = Condition::Kind::exists, .paths = {category_path(mother)}});
  try {
    const Structures ways = evaluator_.evaluate(conditions, Detail::categories_and_defaults);
    Origin all = ways.empty() ? Origin{Origin::Kind::rule} : origin(expansion, ways.front());
    for (const Structure& way : ways) {
      const Origin one = origin(expansion, way);
      if (one.kind != all.kind || (one.kind != Origin::Kind::rule && one.names != all.names)) {
        return {Origin::Kind::unknown};
      }
      all.names.insert(one.names.begin(), one.names.end());
    }
    return all;
  } catch (const TooLarge&) {
    return {Origin::Kind::unknown};
  }
}

Labels::Origin Labels::origin(const Expansion& expansion, const Structure& way) const {
  const Path path = category_path(expansion.symbols.front());
  if (const std::vector<NameId> atoms = way.atoms(path); !atoms.empty()) {
    return {Origin::Kind::rule, {atoms.begin(), atoms.end()}};
  }
  Origin found{Origin::Kind::nowhere};
  for (const NameId daughter : std::span(expansion.symbols).subspan(1)) {
    if (way.shares(path, category_path(daughter))) {
      found.kind = Origin::Kind::daughters;
      found.names.insert(daughter);
    } else if (found.names.empty() && way.contains({daughter}, path)) {
      found.kind = Origin::Kind::unknown;
    }
  }
  return found;
}

std::vector<Variant> Labels::variants(const Expansion& expansion, Location at) {
  const NameId mother = expansion.symbols.front();
  const Origin found = origin(expansion);
  const bool is_inherited = found.kind == Origin::Kind::daughters;
  std::vector<Variant> all;
  if (found.kind == Origin::Kind::rule || (is_inherited && !categories_.contains(any_))) {
    for (const NameId label : is_inherited ? categories_ : found.names) {
      all.push_back(variant(label, mother, at));
      if (is_inherited && has_nameless_) {
        all.back().conditions.push_back(some_named(found.names, at));
      }
    }
  }
  const bool is_split = !all.empty();
  if (is_split && !(is_inherited && has_nameless_)) {
    return all;
  }
  Conditions& conditions = all.emplace_back(Variant{any_}).conditions;
  if (is_split || found.kind == Origin::Kind::nowhere) {
    conditions.push_back(is_named(mother, false, at));
    for (const NameId daughter : found.names) {
      conditions.push_back(is_named(daughter, false, at));
    }
  } else if (is_inherited && has_nameless_) {
    conditions.push_back(some_named(found.names, at));
    conditions.back().parts.push_back(
        {.kind = Condition::Kind::all_of, .at = at, .parts = {is_named(mother, false, at)}});
  }
  return all;
}

Variant Labels::variant(NameId label, NameId mother, Location at) const {
  Variant made{label};
  if (is_any(mother)) {
    made.conditions.push_back(has_atom(category_path(mother), label, at));
  }
  add_named(mother, at, made.conditions);
  return made;
}

Condition Labels::is_named(NameId symbol, bool value, Location at) const {
  return has_atom(Path{symbol}.then(named_), names_.intern(value ? "+" : "-"), at);
}

Condition Labels::some_named(const std::set<NameId>& symbols, Location at) const {
  Condition disjunction{Condition::Kind::any_of, at};
  Conditions earlier;
  for (const NameId symbol : symbols) {
    disjunction.parts.push_back({.kind = Condition::Kind::all_of, .at = at, .parts = earlier});
    disjunction.parts.back().parts.push_back(is_named(symbol, true, at));
    earlier.push_back(is_named(symbol, false, at));
  }
  return disjunction;
}

void Labels::add_named(NameId symbol, Location at, Conditions& conditions) const {
  if (has_nameless_) {
    conditions.push_back(is_named(symbol, true, at));
  }
}

void Labels::keep_apart(Form& form) const {
  if (has_nameless_ && equates_whole_) {
    keep_apart(form.conditions);
    for_each_path(form.closings,
                  [&](Path& path) { path.features.insert(path.features.begin(), own_features_); });
  }
}

void Labels::keep_apart(Conditions& conditions) const {
  for (Condition& condition : conditions) {
    keep_apart(condition.parts);
    const bool passes_nodes = condition.kind == Condition::Kind::call && condition.paths.size() > 1;
    for (Path& path : condition.paths) {
      if (!passes_nodes && !path.is_reference && path.features != std::vector{named_}) {
        path.features.insert(path.features.begin(), own_features_);
      }
    }
  }
}

}  // namespace ffddm::patr
