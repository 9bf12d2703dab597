#include "runtime/words/first_word.hpp"

#include <algorithm>

#include "runtime/base/unicode.hpp"
#include "runtime/program/reserved.hpp"
#include "runtime/words/prefix.hpp"

namespace ffddm {
namespace {

/// The words from this token on, with `first` in the token's place.
std::vector<Arc> arcs_from(std::uint32_t start, const std::string& first, const Lattice& lattice,
                           const Program& program, const Lexicon& lexicon) {
  const auto spell = [&](std::uint32_t row) {
    return program.name(lexicon.words[WordId{row}].text);
  };
  const auto token = [&](std::uint32_t at) -> std::string_view { return lattice.tokens[at]; };
  std::vector<Arc> arcs;
  for_each_word_from(start, look_up_token({0, lexicon.words.size()}, first, spell),
                     lattice.tokens.size(), token, spell,
                     [&](std::uint32_t end, std::uint32_t row) {
                       arcs.push_back({start, end, WordId{row}});
                     });
  return arcs;
}

/// Whether the two have an entry in common, or are both written in rules.
bool are_copies(const Word& one, const Word& other, const Program& program,
                const Lexicon& lexicon) {
  const auto clause_of = [&](const Entry& entry) {
    const Range clauses = program.predicates[entry.predicate].clauses;
    return clauses.count == 1 ? program.clause(ClauseId{clauses.first}) : Block();
  };
  const auto are_equal = [&](EntryId left_id, EntryId right_id) {
    const Entry& left = program.entries[left_id];
    const Entry& right = program.entries[right_id];
    return left.label == right.label && clause_of(left) &&
           std::ranges::equal(clause_of(left).cells(), clause_of(right).cells());
  };
  const auto entries = lexicon.entries[one.entries];
  return (one.in_rules != 0 && other.in_rules != 0) ||
         std::ranges::find_first_of(entries, lexicon.entries[other.entries], are_equal) !=
             entries.end();
}

bool keeps_capital(const Program& program) {
  return std::ranges::any_of(program.predicates, [&](const Predicate& predicate) {
    return predicate.arity == 0 && program.name(predicate.name) == reserved::kKeepCapital;
  });
}

}  // namespace

void add_first_word_in_lower_case(Lattice& lattice, const Program& program,
                                  const Lexicon& lexicon) {
  const auto first = std::ranges::find_if(lattice.tokens, [](const std::string& token) {
    std::size_t offset = 0;
    return is_alphanumeric(next_code_point(token, offset));
  });
  if (first == lattice.tokens.end()) {
    return;
  }
  const auto start = static_cast<std::uint32_t>(first - lattice.tokens.begin());
  std::vector<Arc> added;
  for (const std::string& spelling : without_capital(*first)) {
    added = added.empty() ? arcs_from(start, spelling, lattice, program, lexicon) : added;
  }
  const auto place = std::ranges::find(lattice.arcs, start, &Arc::start);
  std::erase_if(added, [&](const Arc& arc) {
    const auto is_same = [&](const Arc& old) {
      return old.start == start && old.end == arc.end &&
             (old.word == arc.word ||
              are_copies(lexicon.words[old.word], lexicon.words[arc.word], program, lexicon));
    };
    return place == lattice.arcs.end() || std::ranges::any_of(lattice.arcs, is_same) ||
           (arc.end < lattice.tokens.size() &&
            std::ranges::count(lattice.arcs, arc.end, &Arc::start) == 0);
  });
  if (!added.empty() && !keeps_capital(program)) {
    lattice.arcs.insert(place, added.begin(), added.end());
  }
}

}  // namespace ffddm
