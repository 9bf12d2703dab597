// One way to take a rule's optional and alternative daughters, with the constraints that apply.
#pragma once

#include <set>
#include <string_view>
#include <vector>

#include "src/readers/patr/evaluator.hpp"

namespace ffddm::patr {

struct Expansion {
  /// The mother and the daughters, each with a name of its own.
  std::vector<NameId> symbols;
  /// First the category of each symbol other than X.
  Conditions conditions;
  /// The symbols as the rule writes them.
  std::set<NameId> written;
};

/// `NP` for `NP_1`.
std::string_view category_of(std::string_view symbol);

/// Warns of whatever in the rule has no effect, or another than it seems to have.
std::vector<Expansion> expand(const Rule& rule, const Parameters& parameters,
                              const Evaluator& evaluator, syntax::Tree& names,
                              syntax::Report& report);

/// Gives the paths that begin with one symbol another.
void rename(Conditions& conditions, Closings& closings, NameId from, NameId to);

/// The category of the symbol with the first index that makes it none of `taken`.
NameId fresh_symbol(NameId symbol, const std::vector<NameId>& taken, syntax::Tree& names);

}  // namespace ffddm::patr
