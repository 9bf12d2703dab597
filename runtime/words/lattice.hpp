// Settles a sentence's tokens, from its pieces and the words that match them.
#pragma once

#include <absl/container/inlined_vector.h>

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "ffddm/parser.hpp"
#include "runtime/words/folded_words.hpp"
#include "runtime/words/pieces.hpp"
#include "runtime/words/word_finder.hpp"

namespace ffddm {

/// Every way to read a sentence as a row of words.
struct Lattice {
  std::vector<std::string> tokens;
  /// In order of start. No two are the same, and each lies on a path from the first token to the
  /// last.
  std::vector<Arc> arcs;
  /// Not empty exactly when there is no such path. Their suggestions are left to
  /// Tokenizer::suggest, and so are those of the guessed words.
  std::vector<UnknownWord> unknown_words;
  std::vector<UnknownWord> guessed_words;
  /// As Parse::warnings.
  std::vector<std::string> warnings;
  /// Null unless a pattern has matched.
  std::shared_ptr<const Additions> additions;
  /// It knows the arcs' words, until its tokenizer forgets them.
  const WordFinder* words = nullptr;

  /// Those that patterns have made of the stems of an arc's word. None for a listed word.
  [[nodiscard]] std::span<const AddedEntry> entries_of(const Arc& arc) const {
    const WordGraph* const graph = words->own_graph(arc.word);
    return graph == nullptr || graph->origin == WordGraph::Origin::listed
               ? std::span<const AddedEntry>()
               : std::span(additions->entries).subspan(arc.first_added, graph->stems.size());
  }
};

/// `pieces` is not empty, and `matches` are in order of start.
Lattice make_lattice(const std::vector<TextPiece>& pieces, const std::vector<Match>& matches);

/// The pieces of each word that the lattice would name as unknown.
std::vector<Range> unknown_runs(const std::vector<TextPiece>& pieces,
                                const std::vector<Match>& matches);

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
