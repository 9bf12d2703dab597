// Looks for some parses of a sentence that is too hard to find them all.
//
// It fills a chart span by span, from the smallest derivations up, and lets each rule make only a
// few phrases over each span. Those are made by the automaton like any others, so every tree in the
// forest is a parse. The grammar has no empty phrases.
#pragma once

#include <cstddef>
#include <functional>

#include "runtime/chart/base_automaton.hpp"
#include "runtime/words/lattice.hpp"

namespace ffddm {

/// It widens the search until it finds a parse, and gives false if even the widest has none.
/// `checkpoint` is called now and then with the bytes that are held, and may throw.
bool find_some_parses(BaseAutomaton& automaton, const Lattice& lattice,
                      const std::function<void(std::size_t)>& checkpoint, Forest& forest);

}  // namespace ffddm
