// The top-down side of the automaton. A *want* is a term that a phrase must unify with to be of use
// at some place. It is to a rule's mother what a category is to a daughter:
//
//   the want   s(fin)      the remainder   s(F) -> vp(F, plural)      give   vp(fin, plural)
//
// A want with a disjunction is split into its cases, so that one want can be seen to cover another.
// Differences go on waiting in it. A recursive goal that is still undecided is dropped, which only
// lets the want allow more. Wants are interned, as the automaton's terms are.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <span>
#include <vector>

#include "runtime/chart/automaton.hpp"

namespace ffddm {

enum class WantId : std::uint32_t {};

/// Whatever unifies may throw what the automaton does. A span lasts until the next such call.
class Wants {
 public:
  explicit Wants(Automaton& automaton);

  /// What the root of a parse must be.
  std::span<const WantId> of_start();
  /// What a remainder's next daughter must be if its mother is to fit the want.
  std::span<const WantId> below(WantId want, TermId remainder);
  /// Wants that between them allow all that a category does.
  std::span<const WantId> like(TermId category) {
    return cases_of(automaton_.block(category), Place::daughter);
  }
  bool fits(WantId want, TermId category);

  /// True only if all that fits `specific` fits `general`.
  bool covers(WantId general, WantId specific);
  /// The least want without goals that covers both.
  WantId widened(WantId one, WantId other);

  /// It lasts as long as this does.
  [[nodiscard]] Block block(WantId want) const { return Block(blocks_[raw(want)]); }
  /// The quick check, for a want and a category or a remainder's mother.
  [[nodiscard]] const Signature& signature(WantId want) const { return signatures_[raw(want)]; }
  Signature mother_signature(TermId remainder);

  [[nodiscard]] std::size_t bytes() const;

 private:
  /// As a label in `blocks_`. The start refuses some terms whatever their features.
  enum class Place : std::uint32_t { daughter, root };

  [[nodiscard]] bool refuses(WantId want, TermId term) const;
  /// Empties the heap, and unifies a want with the first root of a term's copy there.
  bool meet(WantId want, TermId term, Heap::Instance& copy, Addresses& goals);
  /// Empty if the goals cannot hold.
  Block project(Address root, Addresses& goals);
  std::span<const WantId> cases_of(Block projected, Place place);
  std::vector<WantId> split(BlockCells projected, Place place);
  WantId intern(Block block, Place place);

  Automaton& automaton_;
  Solver& solver_;
  Heap& heap_;
  Signer signer_;

  BlockTable blocks_;
  std::deque<Signature> signatures_;
  WantId only_case_{};
  /// The terms with goals that have been split, and their cases.
  BlockTable unsplit_;
  std::deque<std::vector<WantId>> cases_;
  std::size_t case_bytes_ = 0;
  tsl::robin_map<TermId, Signature> mothers_;
};

}  // namespace ffddm
