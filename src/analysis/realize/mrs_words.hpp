// The entries for an MRS. Each of an entry's relations is given one of the MRS's, in every way that
// fits, and its roles are unified with that relation's variables (Carroll and Oepen 2005).
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "src/analysis/meanings/mrs.hpp"
#include "src/analysis/realize/mrs_grammar.hpp"

namespace ffddm::realize {

struct MrsWord {
  /// Its tokens are what the MRS says of it.
  AddedEntry entry;
  /// Places among the MRS's relations.
  std::vector<std::size_t> relations;
  /// It has no relation, and has trigger rules of which none fits.
  bool is_untriggered = false;
};

/// Throws LimitError.
std::vector<MrsWord> words_for(const meanings::Mrs& mrs, MrsGrammar& grammar);

/// Whether a relation of the grammar may come to have the predicate with this key.
bool may_become(const MrsGrammar::Label& label, const std::string& key, MrsGrammar& grammar);

}  // namespace ffddm::realize
