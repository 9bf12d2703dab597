// Exact completion. Prediction knows what lies to the left of a word and above it, but not whether
// the daughters to its right can be found: `dogs` is predicted even if no verb is plural.
//
// Many grammars have few categories, once the output is left out of them. For those, all are built
// beforehand. A category then *leads on* at a position if it is a whole sentence, or if it is the
// next daughter of a rule that those categories can finish, and whose mother leads on. That is
// exact, and all of it is steps of the automaton.
#pragma once

#include <tsl/robin_map.h>
#include <tsl/robin_set.h>

#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <span>
#include <vector>

#include "runtime/completion/prefix_chart.hpp"

namespace ffddm {

class DeadEnds {
 public:
  /// Both outlive this.
  DeadEnds(Automaton& automaton, const std::function<void()>& checkpoint)
      : automaton_(automaton), checkpoint_(checkpoint) {}

  /// Builds every category from those of all the words. False if there are too many, or if the
  /// solver reaches a limit; nothing else may then be called.
  bool build(std::span<const TermId> words);

  /// Gives each of the categories its place in the last column's `leads_on`.
  void judge(std::span<const TermId> categories, std::span<PrefixColumn> columns, Moves& moves);

  [[nodiscard]] std::size_t bytes() const { return footprint(finals_) + listed_bytes_; }

 private:
  struct Signed {
    TermId term;
    Signature signature;
  };

  /// The categories that a term may become. They last until the next call.
  const std::vector<TermId>& finals_of(TermId term);
  /// Calls `visit(mother, start)` for each phrase that the category can go on with.
  template <typename Visit>
  void for_each_mother(PrefixColumn::Entry phrase, const PrefixColumn& column, Moves& moves,
                       Visit visit);

  Automaton& automaton_;
  const std::function<void()>& checkpoint_;
  std::vector<Signed> categories_;
  tsl::robin_map<TermId, std::vector<TermId>> finals_;
  std::size_t listed_bytes_ = 0;
};

}  // namespace ffddm
