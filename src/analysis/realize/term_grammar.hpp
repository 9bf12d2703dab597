// All that generating from nested terms knows of a grammar, whatever the meaning. Its categories
// keep their whole meanings, and each has one shape of them: disjunctions there are settled.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "runtime/chart/automaton.hpp"
#include "src/analysis/meanings/value_terms.hpp"
#include "src/analysis/realize/entry_index.hpp"
#include "src/analysis/realize/sites.hpp"
#include "src/analysis/realize/token_patterns.hpp"

namespace ffddm::realize {

class TermGrammar {
 public:
  struct Shape {
    TermId term;
    /// Those of its sites that are not open, in the automaton's block.
    std::vector<const Cell*> sites;
    /// See Sites::fillable.
    std::vector<const Cell*> fillable;
  };

  /// The grammar outlives this. Throws LimitError.
  TermGrammar(const Grammar::Data& grammar, std::vector<SymbolId> path);

  /// The cases of a term. They last as long as this does.
  const std::vector<Shape>& shapes_of(TermId term);
  const std::vector<Shape>& shapes_of(EntryId entry);
  /// With kForeign or kUnbound in these cells of its block.
  TermId with_cell(TermId term, std::vector<const Cell*> places, Cell cell);
  /// What a remainder becomes with any daughter that has kForeign wherever its meaning is left
  /// open.
  TermId skip_daughter(TermId remainder);
  /// A category that allows all that a rule can make, or kNo.
  TermId mother_of(RuleId rule);
  /// The cases of a category as the root of a sentence.
  const std::vector<BlockCells>& roots_of(TermId category);

  Reach reach;
  Automaton automaton;
  Sites sites;
  meanings::ValueTerms values;
  EntryIndex index;
  Habits habits;
  TokenPatterns tokens;
  /// Whether all the phrases of the grammar can be built, meanings aside. Nothing until it is
  /// tried.
  std::optional<bool> is_small;

 private:
  std::vector<BlockCells> cases_of(Block block, std::uint32_t roots);
  void learn_from(TermId term);

  std::vector<TermId> mothers_;
  std::unordered_map<TermId, std::vector<Shape>> shapes_;
  std::map<EntryId, TermId> entries_;
  std::map<std::pair<std::vector<const Cell*>, Cell>, TermId> changed_;
  std::map<TermId, TermId> skips_;
  std::map<TermId, std::vector<BlockCells>> roots_;
};

}  // namespace ffddm::realize
