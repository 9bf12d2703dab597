// What choices and constraints are about. A parse is seen as a set of facts: an entry and an arc to
// a governor for each word, and a labelled span for each node. Positions count tokens from 1.
// rule_facts.hpp and refine.hpp add the other kinds.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "runtime/program/additions.hpp"
#include "runtime/terms/block_table.hpp"

namespace ffddm {

struct Fact {
  enum class Kind : std::uint32_t { entry, arc, span, rule, derivation, unpreferred };

  Kind kind = Kind::entry;
  std::uint32_t position = 0;
  /// The last token; an arc's governor, or 0 for the root; or what tells derivations or
  /// preferences apart.
  std::uint32_t other = 0;
  /// A word that is written in a rule, a span's label, a rule's name, or an arc's relation, which
  /// for the root is kNo.
  SymbolId name = kNo<SymbolId>;
  /// kNo but for a word that has one.
  EntryId entry = kNo<EntryId>;
};

/// For an entry's fact.
inline std::string_view spelling_of(const Fact& word, const Program& program) {
  return word.entry == kNo<EntryId> ? program.name(word.name) : word_of(program, word.entry);
}

/// What a node of the forest has settled for good, whatever is built on it.
struct Scope {
  /// Its tokens; both 0 if it has none.
  std::uint32_t first = 0;
  std::uint32_t last = 0;
  /// The words that may still get a governor or dependents: a phrase's head word, or those of the
  /// daughters so far of a rule that has not come to its head.
  std::span<const std::uint32_t> open;

  [[nodiscard]] bool covers(std::uint32_t position) const {
    return position >= first && position <= last && position != 0;
  }
  [[nodiscard]] bool has_closed(std::uint32_t position) const {
    return covers(position) && std::ranges::find(open, position) == open.end();
  }

  /// Whether no link outside the node can state the fact.
  [[nodiscard]] bool settles(const Fact& fact) const {
    if (fact.kind == Fact::Kind::entry) {
      return covers(fact.position);
    }
    if (fact.kind == Fact::Kind::arc) {
      return has_closed(fact.position) || has_closed(fact.other);
    }
    if (fact.kind == Fact::Kind::derivation || fact.kind == Fact::Kind::unpreferred) {
      return last == UINT32_MAX;
    }
    return fact.position <= last && fact.other >= first &&
           (fact.position > first || fact.other < last);
  }
};

/// Numbers the facts of one sentence, the lists of them that links state, and the scopes.
class Facts {
 public:
  /// The empty list, and the scope of an empty phrase.
  static constexpr std::uint32_t kNone = 0;

  Facts();
  /// With the same numbers.
  [[nodiscard]] Facts copy() const;

  std::uint32_t add(const Fact& fact);
  std::uint32_t add_list(std::span<const std::uint32_t> facts) {
    return lists_.intern(facts).index;
  }
  /// The list that has this fact too.
  std::uint32_t extend_list(std::uint32_t list, std::uint32_t fact);
  std::uint32_t add_scope(const Scope& scope);

  [[nodiscard]] std::uint32_t size() const { return keys_.size(); }
  const Fact& operator[](std::uint32_t fact) const { return facts_[fact]; }
  [[nodiscard]] std::span<const std::uint32_t> list(std::uint32_t list) const {
    return lists_[list];
  }
  [[nodiscard]] Scope scope(std::uint32_t scope) const;
  [[nodiscard]] std::size_t bytes() const;

 private:
  std::vector<Fact> facts_;
  BlockTable keys_;
  BlockTable lists_;
  BlockTable scopes_;
};

}  // namespace ffddm
