// Settles a sentence's tokens, from its pieces and the words that match them.
#pragma once

#include <absl/container/inlined_vector.h>

#include <cstddef>
#include <vector>

#include "runtime/words/folded_words.hpp"
#include "runtime/words/pieces.hpp"
#include "runtime/words/tokenizer.hpp"

namespace ffddm {

/// `pieces` is not empty, and `matches` are in order of start.
Lattice make_lattice(const std::vector<TextPiece>& pieces, const std::vector<Match>& matches);

/// Erases the items whose arcs lie on no path from 0 to `end`. They must be in order of start.
template <typename Item, typename ArcOf>
void keep_on_paths(std::vector<Item>& items, std::size_t end, const ArcOf& arc_of) {
  absl::InlinedVector<bool, 64> reached(end + 1);
  absl::InlinedVector<bool, 64> leads_on(end + 1);
  reached[0] = true;
  leads_on[end] = true;
  for (const Item& item : items) {
    if (const Arc& arc = arc_of(item); reached[arc.start]) {
      reached[arc.end] = true;
    }
  }
  for (auto item = items.rbegin(); item != items.rend(); ++item) {
    if (const Arc& arc = arc_of(*item); leads_on[arc.end]) {
      leads_on[arc.start] = true;
    }
  }
  std::erase_if(items, [&](const Item& item) {
    return !reached[arc_of(item).start] || !leads_on[arc_of(item).end];
  });
}

}  // namespace ffddm
