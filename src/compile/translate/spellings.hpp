// Fills the program's tables of affixes, letter classes, irregular forms and patterns.
#pragma once

#include <tsl/robin_map.h>

#include <string_view>
#include <vector>

#include "src/compile/translate/database.hpp"

namespace ffddm::translate {

class Spellings {
 public:
  /// Adds the letter classes.
  explicit Spellings(Database& database);

  /// These forms must come after all other rules and entries.
  void add_lexical_rule(const syntax::Node& form);
  void add_pattern(const syntax::Node& form);

 private:
  Range add_pairs(const syntax::Node& form, std::string_view option);

  Database& database_;
  const syntax::Tree& tree_;
  /// By rule.
  tsl::robin_map<NameId, std::vector<Respelling>> irregulars_;
};

}  // namespace ffddm::translate
