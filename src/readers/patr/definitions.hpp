// The names that Let and Define give. As in PC-PATR, the two kinds share their names, and a
// template can use only those above it, so none is recursive.
#pragma once

#include <tsl/robin_map.h>
#include <tsl/robin_set.h>

#include <vector>

#include "src/readers/patr/grammar.hpp"

namespace ffddm::patr {

/// It points into the grammar.
class Definitions {
 public:
  /// Reports each name that is defined twice or used wrongly. A name in a lexicon that has no
  /// definition is only a warning, and is taken out of its entry.
  Definitions(Grammar& grammar, const syntax::Tree& names, syntax::Report& report);

  /// Null if there is none of that name.
  [[nodiscard]] const Template* find_template(NameId name) const;
  [[nodiscard]] const LexicalRule* find_lexical_rule(NameId name) const;

 private:
  void define(const Name& name);
  void check_calls(const Conditions& conditions, const Template* user);
  void check_entry(Entry& entry);

  const syntax::Tree& names_;
  syntax::Report& report_;
  tsl::robin_map<NameId, Location> places_;
  std::vector<NameId> defined_;
  tsl::robin_map<NameId, const Template*> templates_;
  tsl::robin_map<NameId, const LexicalRule*> lexical_rules_;
  tsl::robin_set<NameId> unknown_;
};

}  // namespace ffddm::patr
