// Everything that covers no words. It is the same at every place in every sentence, so it is built
// once, and each sentence's forest starts as a copy of this one.
#pragma once

#include <functional>
#include <vector>

#include "runtime/chart/base_automaton.hpp"
#include "runtime/forest/forest.hpp"

namespace ffddm {

/// A term, and the part of a forest that yields it.
struct Derived {
  TermId term;
  Piece piece;
};

struct EmptyPhrases {
  Forest forest;
  std::vector<Derived> categories;
  /// Rules whose daughters so far are all empty.
  std::vector<Derived> remainders;
};

EmptyPhrases find_empty_phrases(BaseAutomaton& automaton, const std::function<void()>& checkpoint);

}  // namespace ffddm
