// Leads from a compiled grammar's rules and entries back to their forms.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "src/compile/translate/translate.hpp"

namespace ffddm::translate {

/// The forms of the translation's rules or entries that reduction has kept, which stay in order.
template <typename Definitions>
std::vector<const syntax::Node*> kept_forms(const Definitions& definitions,
                                            const Translation& translation,
                                            std::span<const ClauseId> impossible) {
  std::vector<const syntax::Node*> forms;
  for (const auto& definition : definitions) {
    const ClauseId clause{translation.program.predicates[definition.predicate].clauses.first};
    if (!std::ranges::binary_search(impossible, clause)) {
      forms.push_back(translation.origins[clause].node);
    }
  }
  return forms;
}

}  // namespace ffddm::translate
