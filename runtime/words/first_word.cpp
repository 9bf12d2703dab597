#include "runtime/words/first_word.hpp"

#include <algorithm>

#include "runtime/base/unicode.hpp"
#include "runtime/words/matching.hpp"

namespace ffddm {
namespace {

/// The words from this token on, with `first` in the token's place.
std::vector<Arc> arcs_from(std::uint32_t start, const std::string& first, const Lattice& lattice,
                           WordFinder& words) {
  std::vector<Arc> arcs;
  WordFinder::Spelling& spelling = words.at(first);
  for_each_listed_from(
      start, spelling, lattice.tokens.size(), [&](std::uint32_t at) { return lattice.tokens[at]; },
      words,
      [&](std::uint32_t end, WordId word) {
        arcs.push_back({start, end, word});
      });
  if (const WordId word = words.matched(spelling); word != kNo<WordId>) {
    arcs.push_back({start, start + 1, word});
  }
  return arcs;
}

/// Whether they are two entries that say the same.
bool are_copies(EntryId left_id, EntryId right_id, const Program& program) {
  const auto clause_of = [&](const Entry& entry) {
    const Range clauses = program.predicates[entry.predicate].clauses;
    return clauses.count == 1 ? program.clause(ClauseId{clauses.first}) : Block();
  };
  const Entry& left = program.entries[left_id];
  const Entry& right = program.entries[right_id];
  return left_id != right_id && left.label == right.label && clause_of(left) &&
         std::ranges::equal(clause_of(left).cells(), clause_of(right).cells());
}

}  // namespace

bool can_be_first_word(std::string_view token) {
  std::size_t offset = 0;
  return is_alphanumeric(next_code_point(token, offset));
}

std::vector<std::string> in_lower_case(std::string_view token, WordFinder& words) {
  std::vector<std::string> spellings =
      words.keeps_capital() ? std::vector<std::string>() : without_capital(token);
  if (spellings.size() > 1) {
    spellings.erase(spellings.begin() + (words.folded().is_turkish() ? 1 : 0));
  }
  return spellings;
}

bool repeats(WordId lower, WordId capitalised, const WordFinder& words) {
  if (lower == capitalised) {
    return true;
  }
  const WordGraph one = words.graph_of(lower);
  const WordGraph other = words.graph_of(capitalised);
  if (one.origin != WordGraph::Origin::listed) {
    return other.origin != WordGraph::Origin::listed;
  }
  const auto is_copy = [&](const WordGraph::Stem& left, const WordGraph::Stem& right) {
    return are_copies(left.entry, right.entry, words.program());
  };
  return (one.literal != kNo<SymbolId> && other.literal != kNo<SymbolId>) ||
         std::ranges::find_first_of(one.stems, other.stems, is_copy) != one.stems.end();
}

void add_first_word_in_lower_case(Lattice& lattice, WordFinder& words) {
  const auto first = std::ranges::find_if(lattice.tokens, can_be_first_word);
  const auto start = static_cast<std::uint32_t>(first - lattice.tokens.begin());
  const auto place = std::ranges::find(lattice.arcs, start, &Arc::start);
  if (place == lattice.arcs.end()) {
    return;
  }
  std::vector<Arc> added;
  for (const std::string& spelling : without_capital(*first)) {
    added = added.empty() ? arcs_from(start, spelling, lattice, words) : added;
  }
  std::erase_if(added, [&](const Arc& arc) {
    const auto is_same = [&](const Arc& old) {
      return old.start == start && old.end == arc.end && repeats(arc.word, old.word, words);
    };
    return std::ranges::any_of(lattice.arcs, is_same) ||
           (arc.end < lattice.tokens.size() &&
            std::ranges::count(lattice.arcs, arc.end, &Arc::start) == 0);
  });
  if (!added.empty() && !words.keeps_capital()) {
    lattice.arcs.insert(place, added.begin(), added.end());
  }
}

}  // namespace ffddm
